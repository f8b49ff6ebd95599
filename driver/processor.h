/* The processor that weft is running on. */
#ifndef WEFT_DRIVER_PROCESSOR_H
#define WEFT_DRIVER_PROCESSOR_H

#include "ir/pass.h"

/* Without threads, which are the backend's to give. */
WeftTarget weft_native_target(void);
/* Appends text that differs between processors for which -march=native may differ. */
void weft_identify_processor(WeftText *identity);

#endif
