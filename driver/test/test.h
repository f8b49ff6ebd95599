/* `weft test`: running Futhark's test blocks. */
#ifndef WEFT_DRIVER_TEST_H
#define WEFT_DRIVER_TEST_H

#include "driver/session.h"

int weft_test_command(WeftSession *session);

#endif
