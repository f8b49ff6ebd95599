/* The exit statuses of weft, which the driver's functions also return. */
#ifndef WEFT_DRIVER_STATUS_H
#define WEFT_DRIVER_STATUS_H

typedef enum {
    WEFT_EXIT_SUCCESS = 0,
    WEFT_EXIT_ERROR = 1, /* in the user's program or pass, or in reading or writing a file */
    WEFT_EXIT_USAGE = 2, /* in the command line, or in the C compiler's set-up */
    WEFT_EXIT_FAULT = 70 /* of weft's own */
} WeftExit;

#endif
