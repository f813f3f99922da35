#include "cli/cli.h"

int main(int count, char **words) {
    return run_command_line(count, words, NULL);
}
