/** An AssemblyScript module, compiled at build time. The default export is its binary in base64. */
declare module '*?assemblyscript' {
  const base64: string;
  export default base64;
}
