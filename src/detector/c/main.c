/*
 * Runs the detector on a computer. Build it with: cc -O2 *.c -lm
 *
 * It reads rows of comma-separated microvolts from standard input, a column a channel, and prints a line of
 * seconds,score,alarm for each step. The first row may name the channels. A cell that is empty or "nan" is a lost
 * sample. Blank lines are passed over, and so are opening lines that start with #. Firmware leaves this file out.
 */
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "detector.h"

static char line[256 + 64 * DETECTOR_CHANNELS];
static unsigned long line_number, lost_samples;

static void refuse(const char *cause) {
  fprintf(stderr, "error: line %lu %s. Give rows of comma-separated microvolts at %d Hz, with the columns ", line_number,
          cause, DETECTOR_RATE_HZ);
  for (int i = 0; i < DETECTOR_CHANNELS; i++) fprintf(stderr, "%s%s", i ? "," : "", detector_channel_names[i]);
  fputs(".\n", stderr);
  exit(1);
}

/* Returns 0 at the end of the input. A line may end in LF, CR or both. */
static int read_line(void) {
  static int follows_return;
  size_t length = 0;
  int byte = getchar();
  if (byte == '\n' && follows_return) byte = getchar();
  if (byte == EOF) return 0;
  for (line_number++; byte != EOF && byte != '\n' && byte != '\r'; byte = getchar()) {
    if (byte == 0) refuse("is not text in ASCII or UTF-8");
    if (length == sizeof line - 1) refuse("is too long");
    line[length++] = (char)byte;
    if (length == 3 && line_number == 1 && memcmp(line, "\357\273\277", 3) == 0) length = 0;
  }
  follows_return = byte == '\r';
  line[length] = 0;
  return 1;
}

static char *trimmed(char *text) {
  char *end = text + strlen(text);
  while (end > text && strchr(" \t\"", end[-1])) *--end = 0;
  return text + strspn(text, " \t\"");
}

static void split(char *text, char **cells) {
  char cause[80];
  int count = 0;
  for (char *next; text; text = next, count++) {
    next = strchr(text, ',');
    if (next) *next++ = 0;
    if (count < DETECTOR_CHANNELS) cells[count] = trimmed(text);
  }
  if (count == DETECTOR_CHANNELS) return;
  sprintf(cause, "has %d column%s, not %d", count, count == 1 ? "" : "s", DETECTOR_CHANNELS);
  refuse(cause);
}

static int is_same_name(const char *a, const char *b) {
  for (; *a && tolower((unsigned char)*a) == tolower((unsigned char)*b); a++) b++;
  return !*a && !*b;
}

/* Columns in another order would give wrong scores that look right. */
static void check_header(char **cells) {
  for (int column = 0; column < DETECTOR_CHANNELS; column++)
    for (int channel = 0; channel < DETECTOR_CHANNELS; channel++)
      if (channel != column && is_same_name(cells[column], detector_channel_names[channel]))
        refuse("names the channels in another order");
}

/* Returns how many cells are no number. */
static int parse(char **cells, float *sample_uv) {
  int words = 0;
  for (int column = 0; column < DETECTOR_CHANNELS; column++) {
    char *end = cells[column];
    sample_uv[column] = *end ? strtof(cells[column], &end) : NAN;
    if (*end) words++;
    else if (!isfinite(sample_uv[column])) lost_samples++;
  }
  return words;
}

int main(void) {
  static detector_state state;
  int is_first = 1, has_scored = 0;
  detector_reset(&state);
  while (read_line()) {
    char *text = trimmed(line), *cells[DETECTOR_CHANNELS];
    float sample_uv[DETECTOR_CHANNELS];
    detector_result result;
    if (!*text || (is_first && *text == '#')) continue;
    split(text, cells);
    const int words = parse(cells, sample_uv);
    if (is_first && words == DETECTOR_CHANNELS) check_header(cells);
    else if (words) refuse("has a cell that is not a number");
    else if (detector_push(&state, sample_uv, &result)) {
      printf("%.10g,%.6f,%d\n", DETECTOR_WINDOW_SECONDS + (double)result.step * DETECTOR_STEP_SECONDS, (double)result.score,
             result.alarm);
      fflush(stdout);
      has_scored = 1;
    }
    is_first = 0;
  }
  if (ferror(stdin) || ferror(stdout)) {
    fputs("error: the input could not be read, or the output could not be written.\n", stderr);
    return 1;
  }
  if (lost_samples) fprintf(stderr, "Lost samples, each replaced by the one before it: %lu.\n", lost_samples);
  if (!has_scored) fprintf(stderr, "The input ended before the first window of %g s was full.\n", (double)DETECTOR_WINDOW_SECONDS);
  return 0;
}
