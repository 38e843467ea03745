/* Stands in for git under Wine: prints a fixed status, or hangs when HANG is set. */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

int main(void) {
    static const char status[] = "## main\0 M EDITED.txt\0 D gone.txt\0 M sub/a.txt";
    if (getenv("HANG")) Sleep(INFINITE);
    return fwrite(status, sizeof status, 1, stdout) != 1;
}
