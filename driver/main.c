/* The `weft` command. */
#include "driver/start.h"

int main(int argc, char **argv)
{
    return weft_start(argc, argv, NULL);
}
