/* The checker's start, its limits, and looking up names. */
#include "frontends/futhark/checker.h"

#include "frontends/futhark/lexer.h"

enum {
    /* More than the parser's limit, since a chain of operators is flat there and deep here. */
    DEEPEST_NESTING = 2500,
    MOST_MODULE_WORK = 1000000,
};

void *futhark_fail(Checker *checker, WeftPosition position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = weft_format_list(checker->arena, format, arguments);
    va_end(arguments);
    weft_error(checker->context, position, "%s", message);
    return NULL;
}

bool futhark_enter(Checker *checker, WeftPosition position)
{
    if (checker->depth == DEEPEST_NESTING) {
        return weft_error(checker->context, position, "nested too deeply: the limit is %d levels",
                          DEEPEST_NESTING);
    }
    checker->depth++;
    return true;
}

void futhark_leave(Checker *checker)
{
    checker->depth--;
}

bool futhark_count_module_work(Checker *checker, WeftPosition position)
{
    return ++checker->module_work <= MOST_MODULE_WORK ||
           weft_error(checker->context, position,
                      "the modules expand to too much: the limit is %d specs and expressions",
                      MOST_MODULE_WORK);
}

WeftScope *futhark_push_scope(Checker *checker)
{
    WeftScope *outer = checker->scope;
    checker->scope = weft_scope_create(checker->arena, outer);
    return outer;
}

static const char *qualified_text(Checker *checker, WeftStrings qualifiers, const char *last)
{
    WeftText text = {.arena = checker->arena};
    for (size_t i = 0; i < qualifiers.count; i++) {
        weft_text_printf(&text, "%s.", qualifiers.items[i]);
    }
    weft_text_append(&text, last);
    return weft_text_string(&text);
}

const char *futhark_name_text(Checker *checker, Name name)
{
    return qualified_text(checker, name.qualifiers, name.text);
}

const char *futhark_space_noun(Space space)
{
    static const char *const nouns[] = {
        [SPACE_VALUE] = "name",
        [SPACE_TYPE] = "type",
        [SPACE_MODULE] = "module",
        [SPACE_SIGNATURE] = "module type",
    };
    return nouns[space];
}

static Binding *primitive_binding(Checker *checker, const Primitive *primitive)
{
    Binding *binding = WEFT_NEW(checker->arena, Binding);
    binding->name = weft_intern(checker->context, primitive->name);
    binding->primitive = primitive;
    return binding;
}

static void *look_up_part(Checker *checker, const WeftScope *scope, Space space, Name name)
{
    void *meaning = weft_scope_find(scope, (int)space, name.text);
    if (meaning) {
        return meaning;
    }
    if (scope == checker->intrinsics->members && space == SPACE_VALUE) {
        const Primitive *primitive = futhark_monomorphic_primitive(checker->arena, name.text);
        if (primitive) {
            return primitive_binding(checker, primitive);
        }
    }
    return futhark_fail(checker, name.position, "unknown %s `%s`%s", futhark_space_noun(space),
                        futhark_name_text(checker, name),
                        weft_scope_suggest(scope, (int)space, name.text));
}

void *futhark_look_up(Checker *checker, const WeftScope *scope, Space space, Name name)
{
    for (size_t i = 0; i < name.qualifiers.count; i++) {
        Name prefix = {name.position, name.qualifiers, name.qualifiers.items[i]};
        prefix.qualifiers.count = i;
        if (i == 0 && !weft_scope_find(scope, SPACE_MODULE, prefix.text) &&
            weft_scope_find(scope, SPACE_VALUE, prefix.text)) {
            return futhark_fail(checker, name.position,
                                "`%s` is not a module; a field is written `#%s %s`", prefix.text,
                                name.text, prefix.text);
        }
        const Module *module = look_up_part(checker, scope, SPACE_MODULE, prefix);
        if (!module) {
            return NULL;
        }
        if (!module->members) {
            return futhark_fail(checker, name.position,
                                "`%s` is a parametric module, and has no members until applied",
                                futhark_name_text(checker, prefix));
        }
        scope = module->members;
    }
    return look_up_part(checker, scope, space, name);
}

bool futhark_declare_once(Checker *checker, WeftScope *seen, Space space, Name name)
{
    WeftPosition *first = weft_scope_find(seen, (int)space, name.text);
    if (first) {
        weft_error(checker->context, name.position, "the %s `%s` is defined twice",
                   futhark_space_noun(space), name.text);
        weft_report(checker->context, WEFT_NOTE, *first, "the first definition is here");
        return false;
    }
    first = WEFT_NEW(checker->arena, WeftPosition);
    *first = name.position;
    weft_scope_define(seen, (int)space, name.text, first);
    return true;
}

static void define_built_ins(Checker *checker)
{
    WeftScope *global = weft_scope_create(checker->arena, NULL);
    WeftScope *intrinsics = weft_scope_create(checker->arena, NULL);
    for (int kind = 0; kind < WEFT_SCALAR_KIND_COUNT; kind++) {
        TypeName *type = WEFT_NEW(checker->arena, TypeName);
        type->name = weft_intern(checker->context, futhark_scalar_name((WeftTypeKind)kind));
        type->definition = futhark_scalar_type((WeftTypeKind)kind);
        type->is_abbreviation = true;
        weft_scope_define(global, SPACE_TYPE, type->name, type);
        weft_scope_define(intrinsics, SPACE_TYPE, type->name, type);
    }
    for (const Primitive *primitive = futhark_primitives(); primitive->name; primitive++) {
        Binding *binding = primitive_binding(checker, primitive);
        weft_scope_define(intrinsics, SPACE_VALUE, binding->name, binding);
        if (primitive->is_global) {
            weft_scope_define(global, SPACE_VALUE, binding->name, binding);
        }
    }
    checker->intrinsics = WEFT_NEW(checker->arena, Module);
    checker->intrinsics->members = intrinsics;
    weft_scope_define(global, SPACE_MODULE, weft_intern(checker->context, "intrinsics"),
                      checker->intrinsics);
    checker->built_in = global;
}

bool futhark_check_program(WeftContext *context, const WeftSource *source,
                           const WeftFrontendOptions *options, Program *program)
{
    Checker checker = {
        .context = context,
        .arena = context->arena,
        .options = options,
        .main_source = source,
        .files.arena = context->arena,
        .library_files.arena = context->arena,
    };
    define_built_ins(&checker);
    if (!futhark_load_prelude(&checker) || !futhark_check_main_file(&checker)) {
        return false;
    }
    *program = checker.program;
    return true;
}
