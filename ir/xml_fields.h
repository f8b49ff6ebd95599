/* Reading the attributes of the XML form. After an error these give zero, NULL or an empty token.
 */
#ifndef WEFT_XML_FIELDS_H
#define WEFT_XML_FIELDS_H

#include "ir/text_reader.h"
#include "ir/xml_tree.h"

bool weft_xml_has(const WeftXmlElement *element, const char *name);

/* Opens the attribute for the text form's reader, and later checks that all of it was read. */
void weft_xml_open(WeftWirReader *reader, WeftXmlElement *element, const char *name);
void weft_xml_close(WeftWirReader *reader);

/* For these a missing attribute is an error. */
uint32_t weft_xml_number(WeftWirReader *reader, WeftXmlElement *element, const char *name);
const WeftType *weft_xml_type(WeftWirReader *reader, WeftXmlElement *element);
WeftWirToken weft_xml_label(WeftWirReader *reader, WeftXmlElement *element, const char *name);
/* The token's text is the string, with its escapes undone. */
WeftWirToken weft_xml_string(WeftWirReader *reader, WeftXmlElement *element, const char *name);

/* False if it is missing. */
bool weft_xml_truth(WeftWirReader *reader, WeftXmlElement *element, const char *name);
/* Restates `*place`, if the element has a position. */
void weft_xml_position(WeftWirReader *reader, WeftXmlElement *element, const WeftSource *implied,
                       WeftPosition *place);

/* An attribute that none of the above has read is an error. */
void weft_xml_refuse_other_attributes(WeftWirReader *reader, const WeftXmlElement *element);

#endif
