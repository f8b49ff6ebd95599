/* An XML document as a tree that knows the line and column of each part, as libxml2's own does not.
 */
#ifndef WEFT_XML_TREE_H
#define WEFT_XML_TREE_H

#include "ir/context.h"

typedef struct {
    const char *name;
    const char *value;
    WeftPosition position; /* of the value */
    bool taken;            /* for the tree's reader, to find what it has not understood */
} WeftXmlAttribute;

typedef struct WeftXmlElement WeftXmlElement;

struct WeftXmlElement {
    const char *name;
    WeftPosition position;
    WeftXmlAttribute *attributes;
    size_t attribute_count;
    WeftText text; /* all that stands directly in it, without leading blanks */
    WeftXmlElement *parent;
    WeftXmlElement *first_child;
    WeftXmlElement *last_child;
    WeftXmlElement *next;
};

/* The root, in `arena`, or NULL after a located error. A DOCTYPE is an error, so nothing is loaded
 * and no entity is defined; so is a namespace, and nesting past `max_depth`. */
WeftXmlElement *weft_xml_read_tree(WeftContext *context, const WeftSource *source, size_t max_depth,
                                   WeftArena *arena);

#endif
