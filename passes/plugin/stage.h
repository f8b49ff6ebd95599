/* What an outside pass may leave, given the passes round it. */
#ifndef WEFT_PASSES_PLUGIN_STAGE_H
#define WEFT_PASSES_PLUGIN_STAGE_H

#include "passes/manager.h"

/* Reports an op that is valid IR, but that no pass after the numbered step will turn into C. */
bool weft_verify_stage(const WeftModule *module, WeftPlan plan, size_t step);

#endif
