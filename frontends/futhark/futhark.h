/* The frontend for Futhark v0.1.0. */
#ifndef WEFT_FRONTENDS_FUTHARK_H
#define WEFT_FRONTENDS_FUTHARK_H

#include "frontends/common/frontend.h"

extern const WeftFrontend weft_frontend_futhark;

#endif
