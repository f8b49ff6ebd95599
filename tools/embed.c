/* A build tool: `embed SYMBOL FILE...` prints a C table of the files, by their base names. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

static bool print_bytes(const char *path, int number)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        return false;
    }
    printf("static const unsigned char file_%d[] = {", number);
    for (int byte = getc(file); byte != EOF; byte = getc(file)) {
        printf(byte == '\n' ? "%d,\n" : "%d,", byte);
    }
    printf("0};\n");
    bool complete = !ferror(file);
    return fclose(file) == 0 && complete;
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        fputs("usage: embed SYMBOL FILE...\n", stderr);
        return 2;
    }
    printf("#include \"ir/text.h\"\n");
    for (int i = 2; i < argc; i++) {
        if (!print_bytes(argv[i], i)) {
            return 1;
        }
    }
    printf("const WeftEmbeddedFile %s[] = {\n", argv[1]);
    for (int i = 2; i < argc; i++) {
        const char *slash = strrchr(argv[i], '/');
        const char *name = slash ? slash + 1 : argv[i];
        printf("{\"%s\", (const char *)file_%d, sizeof file_%d - 1},\n", name, i, i);
    }
    printf("{NULL, NULL, 0}};\n");
    return fflush(stdout) == 0 ? 0 : 1;
}
