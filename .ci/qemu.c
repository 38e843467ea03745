/* Stands in for the aarch64 program BINARY. A shell script would not pass on its name, its
 * variables and its closed streams unchanged. */
#include <string.h>
#include <unistd.h>

int main(int count, char **args) {
    char *qemu[] = {"/usr/bin/qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", "-0", args[0], BINARY};
    char *line[sizeof qemu / sizeof *qemu + count];
    memcpy(line, qemu, sizeof qemu);
    memcpy(line + sizeof qemu / sizeof *qemu, args + 1, count * sizeof *args);
    execv(line[0], line);
    return 127;
}
