/* The IR as XML (.wir.xml), which holds just what the text form does. ir/weft-ir.rng is its schema.
 */
#ifndef WEFT_XML_FORM_H
#define WEFT_XML_FORM_H

#include "ir/text_form.h"

/* False after an error, which goes to the module's context: libxml2 may be missing. */
bool weft_print_xml(const WeftModule *module, WeftPrintOptions options, WeftText *output);
/* A verified module, or NULL after a located error. It loads nothing that the document refers to.
 */
WeftModule *weft_parse_xml(WeftContext *context, const WeftSource *source);

#endif
