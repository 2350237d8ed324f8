/* What the front ends' programs share. It is not installed. src/front_end/answers.rs reads what they print. */
#ifndef INTONE_FRONT_END_SERVE_H
#define INTONE_FRONT_END_SERVE_H

/* Prints a text's labels to standard output. Gives the cause of a failure, or null. */
typedef const char *label_printer(const char *text);

/* Names the language, and then answers each line of standard input. Gives the program's exit status. */
int serve_texts(const char *language, label_printer *print_labels);

#endif
