/* Module types: making an instance of one, and matching a module with it.
 *
 * An instance is a module whose members are specs. Matching fills them in: a value's spec comes to
 * point at its implementation, and an abstract type gets a definition. The instance then is the
 * module as seen through the module type. */
#include "frontends/futhark/checker.h"

static Module *instantiate(Checker *checker, const SignatureSyntax *syntax);

static Binding *check_value_spec(Checker *checker, const Declaration *spec)
{
    FunctionSyntax syntax = {spec->name, spec->type_parameters, spec->parameters, spec->type, NULL};
    Function *function = futhark_check_function(checker, FUNCTION_SPEC, &syntax, (Types){0});
    return function ? futhark_function_binding(checker, function) : NULL;
}

static void add_member(Checker *checker, Module *instance, int space, const char *name,
                       void *meaning)
{
    weft_scope_define(checker->scope, space, name, meaning);
    weft_scope_define(instance->members, space, name, meaning);
}

/* Even a spec that another shadows must be matched, as a third may mention it. */
static bool include_specs(Checker *checker, Module *instance, const SignatureSyntax *syntax)
{
    const Module *included = instantiate(checker, syntax);
    if (!included) {
        return false;
    }
    if (!included->members) {
        return weft_error(checker->context, syntax->position,
                          "the type of a parametric module cannot be included");
    }
    for (size_t i = 0; i < included->members->entries.count; i++) {
        const WeftScopeEntry *entry = included->members->entries.items[i];
        add_member(checker, instance, entry->space, entry->name, entry->meaning);
    }
    return true;
}

static bool add_spec(Checker *checker, Module *instance, WeftScope *seen, const Declaration *spec)
{
    Space space = SPACE_VALUE;
    void *meaning = NULL;
    switch (spec->kind) {
    case SPEC_INCLUDE:
        return include_specs(checker, instance, spec->signature);
    case SPEC_MODULE:
        space = SPACE_MODULE;
        meaning = instantiate(checker, spec->signature);
        break;
    case DECLARATION_TYPE:
        space = SPACE_TYPE;
        meaning = futhark_check_type_declaration(checker, spec);
        break;
    default:
        meaning = check_value_spec(checker, spec);
        break;
    }
    if (!meaning || !futhark_declare_once(checker, seen, space, spec->name)) {
        return false;
    }
    add_member(checker, instance, (int)space, spec->name.text, meaning);
    return true;
}

static Module *instantiate_specs(Checker *checker, Declarations specs)
{
    Module *instance = WEFT_NEW(checker->arena, Module);
    instance->members = weft_scope_create(checker->arena, NULL);
    WeftScope *seen = weft_scope_create(checker->arena, NULL);
    WeftScope *outer = futhark_push_scope(checker);
    for (size_t i = 0; i < specs.count; i++) {
        if (!futhark_count_module_work(checker, specs.items[i]->name.position) ||
            !add_spec(checker, instance, seen, specs.items[i])) {
            return NULL;
        }
    }
    checker->scope = outer;
    return instance;
}

/* The type as a member of the instance or of a module in it, even a shadowed one; or NULL. */
static TypeName *find_member_type(const Module *instance, const TypeName *wanted)
{
    TypeName *found = NULL;
    for (size_t i = 0; !found && instance->members && i < instance->members->entries.count; i++) {
        const WeftScopeEntry *entry = instance->members->entries.items[i];
        if (entry->space == SPACE_MODULE) {
            found = find_member_type(entry->meaning, wanted);
        } else if (entry->space == SPACE_TYPE && entry->meaning == wanted) {
            found = entry->meaning;
        }
    }
    return found;
}

/* `include a include (b with t = t)` leaves `t` as another name for the abstract `t` of `a`. */
static TypeName *follow_synonyms(const Module *instance, TypeName *type)
{
    while (type->definition && type->definition->kind == TYPE_NAMED &&
           type->parameters.count == 0) {
        TypeName *original = find_member_type(instance, type->definition->name);
        if (!original) {
            break;
        }
        type = original;
    }
    return type;
}

static Module *instantiate_refined(Checker *checker, const SignatureSyntax *syntax)
{
    Module *instance = instantiate(checker, syntax->operand);
    if (instance && !instance->members) {
        return futhark_fail(checker, syntax->position,
                            "the type of a parametric module cannot be refined");
    }
    TypeName *type =
        instance ? futhark_look_up(checker, instance->members, SPACE_TYPE, syntax->name) : NULL;
    if (!type) {
        return NULL;
    }
    type = follow_synonyms(instance, type);
    if (type->definition || type->parameters.count > 0) {
        return futhark_fail(checker, syntax->position,
                            "`with` needs an abstract type with no parameters, and `%s` is none",
                            futhark_name_text(checker, syntax->name));
    }
    type->definition = futhark_check_type(checker, syntax->type);
    type->is_transparent = true;
    return type->definition ? instance : NULL;
}

static Module *instantiate_arrow(Checker *checker, const SignatureSyntax *syntax)
{
    Module *instance = WEFT_NEW(checker->arena, Module);
    instance->scope = weft_scope_create(checker->arena, checker->scope);
    instance->parameter = syntax->name.text;
    instance->parameter_signature = syntax->operand;
    instance->result_signature = syntax->result;
    if (!checker->is_rechecking &&
        !futhark_apply_module(checker, instance, NULL, syntax->position)) {
        return NULL;
    }
    return instance;
}

static Module *instantiate_by_kind(Checker *checker, const SignatureSyntax *syntax)
{
    switch (syntax->kind) {
    case SIGNATURE_SPECS:
        return instantiate_specs(checker, syntax->specs);
    case SIGNATURE_WITH:
        return instantiate_refined(checker, syntax);
    case SIGNATURE_ARROW:
        return instantiate_arrow(checker, syntax);
    case SIGNATURE_NAME:
        break;
    }
    const Signature *named =
        futhark_look_up(checker, checker->scope, SPACE_SIGNATURE, syntax->name);
    return named ? futhark_instantiate(checker, named->syntax, named->scope) : NULL;
}

static Module *instantiate(Checker *checker, const SignatureSyntax *syntax)
{
    if (!futhark_count_module_work(checker, syntax->position) ||
        !futhark_enter(checker, syntax->position)) {
        return NULL;
    }
    Module *instance = instantiate_by_kind(checker, syntax);
    futhark_leave(checker);
    return instance;
}

Module *futhark_instantiate(Checker *checker, const SignatureSyntax *syntax, const WeftScope *scope)
{
    WeftScope *outer = checker->scope;
    checker->scope = weft_scope_create(checker->arena, scope);
    Module *instance = instantiate(checker, syntax);
    checker->scope = outer;
    return instance;
}

static bool parameters_alike(TypeParameters first, TypeParameters second)
{
    for (size_t i = 0; i < first.count && i < second.count; i++) {
        if ((first.items[i].size == NULL) != (second.items[i].size == NULL)) {
            return false;
        }
    }
    return first.count == second.count;
}

static TypeArguments parameters_as_arguments(WeftArena *arena, TypeParameters parameters)
{
    TypeArguments arguments = futhark_blank_arguments(arena, parameters);
    for (size_t i = 0; i < parameters.count; i++) {
        TypeParameter parameter = parameters.items[i];
        if (parameter.type) {
            arguments.items[i].type = futhark_named_type(arena, parameter.type, (TypeArguments){0});
        } else {
            arguments.items[i].size = (Size){.kind = SIZE_VARIABLE, .variable = parameter.size};
        }
    }
    return arguments;
}

static bool match_type(Checker *checker, TypeName *spec, const TypeName *actual,
                       WeftPosition position, TypeNames *matched)
{
    WeftArena *arena = checker->arena;
    if (!parameters_alike(spec->parameters, actual->parameters)) {
        return weft_error(checker->context, position,
                          "the type `%s` has other parameters than the module type gives it",
                          spec->name);
    }
    const Type *type =
        futhark_named_type(arena, actual, parameters_as_arguments(arena, spec->parameters));
    if (!spec->definition) {
        spec->definition = type;
        spec->is_transparent = true;
        WEFT_PUSH(arena, matched, spec);
        return futhark_check_type_limits(checker, type, position);
    }
    if (checker->is_rechecking ||
        (futhark_types_equal(arena, spec->definition, type) &&
         futhark_sizes_agree(arena, spec->definition, type, SIZES_IDENTICAL))) {
        return true;
    }
    return weft_error(checker->context, position,
                      "the module type wants the type `%s` to be `%s`, but it is `%s`", spec->name,
                      futhark_type_text(arena, spec->definition), futhark_type_text(arena, type));
}

/* Of two types of one form, whether all that is unique in `weaker` is so in `stronger` too. */
static bool keeps_uniqueness(WeftArena *arena, const Type *weaker, const Type *stronger)
{
    weaker = futhark_resolve(arena, weaker);
    stronger = futhark_resolve(arena, stronger);
    for (size_t i = 0; i < weaker->fields.count; i++) {
        if (!keeps_uniqueness(arena, weaker->fields.items[i].type,
                              stronger->fields.items[i].type)) {
            return false;
        }
    }
    return !weaker->is_unique || stronger->is_unique;
}

/* A function may be more polymorphic than its spec, consume less and give more that is unique. */
static bool function_fits(WeftArena *arena, const Function *spec, const Function *actual)
{
    if (spec->parameter_types.count != actual->parameter_types.count) {
        return false;
    }
    TypeParameters parameters = actual->type_parameters;
    TypeArguments chosen = futhark_blank_arguments(arena, parameters);
    for (size_t i = 0; i < spec->parameter_types.count; i++) {
        const Type *declared = actual->parameter_types.items[i];
        const Type *given = spec->parameter_types.items[i];
        if (!futhark_unify(arena, declared, given, parameters, chosen) ||
            !keeps_uniqueness(arena, declared, given)) {
            return false;
        }
    }
    const Type *result = futhark_substitute(arena, actual->result, parameters, chosen);
    return futhark_types_equal(arena, spec->result, result) &&
           keeps_uniqueness(arena, spec->result, result);
}

static bool primitive_fits(WeftArena *arena, const Function *spec, const Primitive *primitive)
{
    const char *expected = NULL;
    const Type *result =
        spec->parameter_types.count == primitive->arity
            ? futhark_primitive_result(arena, primitive, spec->parameter_types, &expected)
            : NULL;
    return result && futhark_types_equal(arena, spec->result, result);
}

static const char *function_type_text(WeftArena *arena, const Function *function)
{
    if (!function) {
        return "an intrinsic";
    }
    WeftText text = {.arena = arena};
    for (size_t i = 0; i < function->parameter_types.count; i++) {
        weft_text_printf(&text, "%s -> ",
                         futhark_type_text(arena, function->parameter_types.items[i]));
    }
    return weft_format(arena, "`%s%s`", weft_text_string(&text),
                       futhark_type_text(arena, function->result));
}

static bool match_value(Checker *checker, Binding *spec, const Binding *actual,
                        WeftPosition position)
{
    WeftArena *arena = checker->arena;
    spec->implementation = futhark_implementation(actual);
    if (checker->is_rechecking ||
        (actual->function ? function_fits(arena, spec->function, actual->function)
                          : primitive_fits(arena, spec->function, actual->primitive))) {
        return true;
    }
    weft_error(checker->context, position, "the module type wants `%s` to be %s, but it is %s",
               spec->name, function_type_text(arena, spec->function),
               function_type_text(arena, actual->function));
    weft_report(checker->context, WEFT_NOTE, actual->position, "`%s` is defined here", spec->name);
    return false;
}

static bool match_member(Checker *checker, const WeftScopeEntry *spec, const Module *module,
                         WeftPosition position, TypeNames *matched)
{
    const void *actual = weft_scope_find(module->members, spec->space, spec->name);
    if (!actual) {
        Space space = (Space)spec->space;
        return weft_error(checker->context, position,
                          "the module lacks the %s `%s`, which the module type wants",
                          space == SPACE_VALUE ? "value" : futhark_space_noun(space), spec->name);
    }
    switch (spec->space) {
    case SPACE_TYPE:
        return match_type(checker, spec->meaning, actual, position, matched);
    case SPACE_VALUE:
        return match_value(checker, spec->meaning, actual, position);
    default:
        return futhark_match(checker, spec->meaning, actual, position, matched);
    }
}

bool futhark_match(Checker *checker, Module *instance, const Module *module, WeftPosition position,
                   TypeNames *matched)
{
    if ((instance->members == NULL) != (module->members == NULL)) {
        return weft_error(checker->context, position, "the module type wants %s",
                          module->members ? "a parametric module, but this one is not"
                                          : "a module with members, but this one is parametric");
    }
    if (!instance->members) {
        /* It fits if it does so for an argument of which only the module type is known. */
        instance->implementation = module;
        return checker->is_rechecking || futhark_apply_module(checker, instance, NULL, position);
    }
    for (size_t i = 0; i < instance->members->entries.count; i++) {
        if (!match_member(checker, instance->members->entries.items[i], module, position,
                          matched)) {
            return false;
        }
    }
    return true;
}

void futhark_set_transparent(TypeNames names, bool is_transparent)
{
    for (size_t i = 0; i < names.count; i++) {
        names.items[i]->is_transparent = is_transparent;
    }
}

bool futhark_seal(Checker *checker, Module *instance, const Module *module, WeftPosition position)
{
    TypeNames matched = {0};
    if (!futhark_match(checker, instance, module, position, &matched)) {
        return false;
    }
    futhark_set_transparent(matched, false);
    return true;
}
