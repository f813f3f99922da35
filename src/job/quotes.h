/* Curly quotes, which a word processor puts for straight ones. */
#ifndef KH_JOB_QUOTES_H
#define KH_JOB_QUOTES_H

/* Straightens, in place, each pair that encloses a whole YAML scalar on one line. Quotes inside text stay as they are,
 * and every character keeps its line and column. */
void kh_straighten_quotes(char *text);

#endif
