/* Checking declarations and module expressions.
 *
 * A parametric module is checked where it is defined, with a parameter of which only the module
 * type is known. Each application then checks the body again, which makes the functions that are
 * lowered. The argument's types stay abstract meanwhile, so the body means just what it did the
 * first time, and are revealed afterwards. */
#include <string.h>

#include "frontends/futhark/checker.h"

/* A file or a pair of braces. Its declarations also go into the checker's present scope. */
typedef struct {
    WeftScope *exported;
    WeftScope *seen;
    bool has_entries;
} Body;

static Module *check_module(Checker *checker, const ModuleSyntax *syntax);

static bool define(Checker *checker, Body *body, const Declaration *declaration, Space space,
                   void *meaning)
{
    Name name = declaration->name;
    if (!meaning ||
        (!declaration->is_local && !futhark_declare_once(checker, body->seen, space, name))) {
        return false;
    }
    weft_scope_define(checker->scope, (int)space, name.text, meaning);
    if (!declaration->is_local) {
        weft_scope_define(body->exported, (int)space, name.text, meaning);
    }
    return true;
}

static bool add_entry_point(Checker *checker, Function *function)
{
    for (size_t i = 0; i < function->type_parameters.count; i++) {
        const TypeName *type = function->type_parameters.items[i].type;
        if (type) {
            return weft_error(checker->context, type->position,
                              "an entry point cannot have a type parameter");
        }
    }
    /* Of two with one name, the main file's wins, and else the later. */
    for (size_t i = 0; i < checker->program.entry_points.count; i++) {
        Function **rival = &checker->program.entry_points.items[i];
        if ((*rival)->name == function->name) {
            *rival = (*rival)->position.source == checker->main_source ? *rival : function;
            return true;
        }
    }
    WEFT_PUSH(checker->arena, &checker->program.entry_points, function);
    return true;
}

static bool check_value(Checker *checker, Body *body, const Declaration *declaration)
{
    FunctionKind kind = checker->file_kind == FILE_PRELUDE ? FUNCTION_PRELUDE : FUNCTION_GLOBAL;
    Function *function = futhark_check_function(checker, kind, declaration->function, (Types){0});
    if (!function || !futhark_check_uniqueness(checker->context, function) ||
        !define(checker, body, declaration, SPACE_VALUE,
                futhark_function_binding(checker, function))) {
        return false;
    }
    if (kind == FUNCTION_GLOBAL && function->parameters.count == 0) {
        WEFT_PUSH(checker->arena, &checker->program.constants, function);
    }
    bool is_entry = declaration->is_entry || strcmp(function->name, "main") == 0;
    if (is_entry && body->has_entries && !declaration->is_local) {
        return add_entry_point(checker, function);
    }
    return true;
}

static Module *new_module(Checker *checker)
{
    Module *module = WEFT_NEW(checker->arena, Module);
    module->members = weft_scope_create(checker->arena, NULL);
    return module;
}

/* A module type's name is also that of a module with its type abbreviations. */
static void define_abbreviations(Checker *checker, Body *body, const Declaration *declaration,
                                 const Module *instance)
{
    Module *module = new_module(checker);
    for (size_t i = 0; instance->members && i < instance->members->entries.count; i++) {
        const WeftScopeEntry *entry = instance->members->entries.items[i];
        const TypeName *type = entry->meaning;
        if (entry->space == SPACE_TYPE && type->definition) {
            weft_scope_define(module->members, SPACE_TYPE, entry->name, entry->meaning);
        }
    }
    weft_scope_define(checker->scope, SPACE_MODULE, declaration->name.text, module);
    if (!declaration->is_local) {
        weft_scope_define(body->exported, SPACE_MODULE, declaration->name.text, module);
    }
}

static bool check_signature_declaration(Checker *checker, Body *body,
                                        const Declaration *declaration)
{
    Signature *signature = WEFT_NEW(checker->arena, Signature);
    *signature =
        (Signature){declaration->signature, weft_scope_create(checker->arena, checker->scope)};
    const Module *instance = futhark_instantiate(checker, signature->syntax, signature->scope);
    if (!instance || !define(checker, body, declaration, SPACE_SIGNATURE, signature)) {
        return false;
    }
    define_abbreviations(checker, body, declaration, instance);
    return true;
}

static bool check_open(Checker *checker, Body *body, const Declaration *declaration)
{
    const Module *module = check_module(checker, declaration->module);
    if (!module) {
        return false;
    }
    if (!module->members) {
        return weft_error(checker->context, declaration->module->position,
                          "a parametric module cannot be opened");
    }
    weft_scope_include(checker->scope, module->members);
    if (!declaration->is_local) {
        weft_scope_include(body->exported, module->members);
    }
    return true;
}

static bool check_declaration(Checker *checker, Body *body, const Declaration *declaration)
{
    if (checker->is_rechecking && !futhark_count_module_work(checker, declaration->name.position)) {
        return false;
    }
    switch (declaration->kind) {
    case DECLARATION_VALUE:
        return check_value(checker, body, declaration);
    case DECLARATION_TYPE:
        return define(checker, body, declaration, SPACE_TYPE,
                      futhark_check_type_declaration(checker, declaration));
    case DECLARATION_MODULE:
        return define(checker, body, declaration, SPACE_MODULE,
                      check_module(checker, declaration->module));
    case DECLARATION_SIGNATURE:
        return check_signature_declaration(checker, body, declaration);
    default:
        return check_open(checker, body, declaration);
    }
}

Module *futhark_check_declarations(Checker *checker, Declarations declarations, bool has_entries)
{
    Module *module = new_module(checker);
    Body body = {module->members, weft_scope_create(checker->arena, NULL), has_entries};
    WeftScope *outer = futhark_push_scope(checker);
    for (size_t i = 0; i < declarations.count; i++) {
        if (!check_declaration(checker, &body, declarations.items[i])) {
            return NULL;
        }
    }
    checker->scope = outer;
    return module;
}

/* Hides the types that are transparent, and gives them. */
static TypeNames hide_parameter_types(Checker *checker, const ParameterTypes *types)
{
    TypeNames hidden = {0};
    for (; types; types = types->outer) {
        for (size_t i = 0; i < types->names.count; i++) {
            if (types->names.items[i]->is_transparent) {
                WEFT_PUSH(checker->arena, &hidden, types->names.items[i]);
            }
        }
    }
    futhark_set_transparent(hidden, false);
    return hidden;
}

static Module *check_parametric_body(Checker *checker, const Module *parametric, TypeNames matched)
{
    ParameterTypes *types = WEFT_NEW(checker->arena, ParameterTypes);
    *types = (ParameterTypes){matched, parametric->enclosing};
    const ParameterTypes *outer = checker->enclosing;
    checker->enclosing = types;
    TypeNames hidden = hide_parameter_types(checker, types);
    Module *result = check_module(checker, parametric->body);
    futhark_set_transparent(hidden, true);
    checker->enclosing = outer;
    return result;
}

/* The result of a parametric module that is seen through a module type. */
static Module *apply_through_signature(Checker *checker, const Module *parametric,
                                       const Module *parameter, WeftPosition position)
{
    Module *result = futhark_instantiate(checker, parametric->result_signature, checker->scope);
    if (!result || !parametric->implementation) {
        return result;
    }
    const Module *actual =
        futhark_apply_module(checker, parametric->implementation, parameter, position);
    return actual && futhark_seal(checker, result, actual, position) ? result : NULL;
}

Module *futhark_apply_module(Checker *checker, const Module *parametric, const Module *argument,
                             WeftPosition position)
{
    Module *parameter =
        futhark_instantiate(checker, parametric->parameter_signature, parametric->scope);
    TypeNames matched = {0};
    if (!parameter ||
        (argument && !futhark_match(checker, parameter, argument, position, &matched)) ||
        !futhark_enter(checker, position)) {
        return NULL;
    }
    WeftScope *outer = checker->scope;
    bool was_rechecking = checker->is_rechecking;
    checker->scope = weft_scope_create(checker->arena, parametric->scope);
    checker->is_rechecking |= argument != NULL;
    if (parametric->parameter) {
        weft_scope_define(checker->scope, SPACE_MODULE, parametric->parameter, parameter);
    }
    Module *result = parametric->body
                         ? check_parametric_body(checker, parametric, matched)
                         : apply_through_signature(checker, parametric, parameter, position);
    checker->is_rechecking = was_rechecking;
    checker->scope = outer;
    futhark_leave(checker);
    return result;
}

static Module *check_module_lambda(Checker *checker, const ModuleSyntax *syntax)
{
    Module *module = WEFT_NEW(checker->arena, Module);
    module->scope = weft_scope_create(checker->arena, checker->scope);
    module->enclosing = checker->enclosing;
    module->parameter = syntax->name.text;
    module->parameter_signature = syntax->signature;
    module->body = syntax->operand;
    if (!checker->is_rechecking && !futhark_apply_module(checker, module, NULL, syntax->position)) {
        return NULL;
    }
    return module;
}

static Module *check_module_application(Checker *checker, const ModuleSyntax *syntax)
{
    const Module *parametric = check_module(checker, syntax->operand);
    if (parametric && parametric->members) {
        return futhark_fail(checker, syntax->position,
                            "this argument is given to a module that is not parametric");
    }
    const Module *argument = parametric ? check_module(checker, syntax->argument) : NULL;
    return argument ? futhark_apply_module(checker, parametric, argument, syntax->position) : NULL;
}

static Module *check_module_ascription(Checker *checker, const ModuleSyntax *syntax)
{
    Module *instance = futhark_instantiate(checker, syntax->signature, checker->scope);
    const Module *module = instance ? check_module(checker, syntax->operand) : NULL;
    return module && futhark_seal(checker, instance, module, syntax->position) ? instance : NULL;
}

static Module *check_module_name(Checker *checker, Name name)
{
    Module *module = futhark_look_up(checker, checker->scope, SPACE_MODULE, name);
    /* The prelude makes the numeric modules out of the overloaded operations. */
    if (module == checker->intrinsics && checker->file_kind != FILE_PRELUDE) {
        return futhark_fail(checker, name.position,
                            "`intrinsics` is not a real module: it can only qualify a name");
    }
    return module;
}

static Module *check_module_by_kind(Checker *checker, const ModuleSyntax *syntax)
{
    switch (syntax->kind) {
    case MODULE_NAME:
        return check_module_name(checker, syntax->name);
    case MODULE_BODY:
        return futhark_check_declarations(checker, syntax->declarations, false);
    case MODULE_IMPORT:
        return futhark_import(checker, syntax->path, syntax->position);
    case MODULE_APPLY:
        return check_module_application(checker, syntax);
    case MODULE_ASCRIBE:
        return check_module_ascription(checker, syntax);
    case MODULE_LAMBDA:
        break;
    }
    return check_module_lambda(checker, syntax);
}

static Module *check_module(Checker *checker, const ModuleSyntax *syntax)
{
    if (!futhark_enter(checker, syntax->position)) {
        return NULL;
    }
    Module *module = check_module_by_kind(checker, syntax);
    futhark_leave(checker);
    return module;
}
