export const listOf = (names: readonly string[]): string => new Intl.ListFormat('en-GB').format(names);
