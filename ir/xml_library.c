/* Finding libxml2's functions. */
#include "ir/xml_library.h"

#include <dlfcn.h>
#include <string.h>

/* The name must be that of the version whose headers gave the types. */
#if defined(__APPLE__)
static const char library_name[] = "libxml2.2.dylib";
#elif LIBXML_VERSION >= 21400
static const char library_name[] = "libxml2.so.16";
#else
static const char library_name[] = "libxml2.so.2";
#endif

bool weft_xml_load(WeftContext *context, WeftXmlLibrary *library)
{
    static const struct {
        const char *name;
        size_t offset;
    } functions[] = {
#define ROW(name) {#name, offsetof(WeftXmlLibrary, name)},
        WEFT_XML_FUNCTIONS(ROW)
#undef ROW
    };
    void *handle = dlopen(library_name, RTLD_LAZY | RTLD_LOCAL);
    for (size_t i = 0; i < WEFT_COUNT(functions); i++) {
        void *address = handle ? dlsym(handle, functions[i].name) : NULL;
        if (!address) {
            return weft_error(context, (WeftPosition){0}, "the XML form needs libxml2: %s",
                              dlerror());
        }
        memcpy((char *)library + functions[i].offset, (const void *)&address, sizeof address);
    }
    library->xmlInitParser();
    return true;
}
