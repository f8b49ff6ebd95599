/* libxml2, loaded when XML is first read or written. Distributions build it with ICU and so with
 * the C++ library, and linking all that would slow the start of every cached `weft run`. */
#ifndef WEFT_XML_LIBRARY_H
#define WEFT_XML_LIBRARY_H

#include "ir/context.h"

#include <libxml/parser.h>
#include <libxml/xmlwriter.h>

#define WEFT_XML_FUNCTIONS(X)       \
    X(xmlInitParser)                \
    X(xmlNewParserCtxt)             \
    X(xmlCtxtReadMemory)            \
    X(xmlByteConsumed)              \
    X(xmlStopParser)                \
    X(xmlFreeParserCtxt)            \
    X(xmlOutputBufferCreateIO)      \
    X(xmlNewTextWriter)             \
    X(xmlTextWriterSetIndent)       \
    X(xmlTextWriterSetIndentString) \
    X(xmlTextWriterStartDocument)   \
    X(xmlTextWriterStartElement)    \
    X(xmlTextWriterWriteAttribute)  \
    X(xmlTextWriterWriteString)     \
    X(xmlTextWriterEndElement)      \
    X(xmlTextWriterEndDocument)     \
    X(xmlFreeTextWriter)

typedef struct {
#define WEFT_XML_POINTER(name) __typeof__(name) *(name);
    WEFT_XML_FUNCTIONS(WEFT_XML_POINTER)
#undef WEFT_XML_POINTER
} WeftXmlLibrary;

/* False after an error. The library stays loaded, so later calls are cheap. */
bool weft_xml_load(WeftContext *context, WeftXmlLibrary *library);

#endif
