/* Running a plugin's pass, and the values that its options accept. */
#ifndef WEFT_PASSES_PLUGIN_PLUGIN_H
#define WEFT_PASSES_PLUGIN_PLUGIN_H

#include "ir/pass.h"
#include "weft/plugin.h"

size_t weft_plugin_option_count(const WeftPlugin *plugin);
/* False if it has no option of this name. */
bool weft_plugin_find_option(const WeftPlugin *plugin, const char *name, size_t *index);
bool weft_plugin_option_accepts(const WeftPluginOption *option, const char *value);

/* `values` has one for each option. The plugin's first mistake becomes the run's fault. */
void weft_run_plugin(WeftPassRun *pass, const WeftPlugin *plugin, const char *const *values);

#endif
