/* `weft explain`: what the passes did and left, by source line. */
#ifndef WEFT_DRIVER_EXPLAIN_H
#define WEFT_DRIVER_EXPLAIN_H

#include "driver/session.h"

int weft_explain_command(WeftSession *session);

#endif
