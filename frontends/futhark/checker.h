/* What the files of the type checker share. It turns syntax into terms, and stops at the first
 * error: a function that returns NULL or false has reported it. */
#ifndef WEFT_FUTHARK_CHECKER_H
#define WEFT_FUTHARK_CHECKER_H

#include "frontends/common/frontend.h"
#include "frontends/common/scope.h"
#include "frontends/futhark/term.h"

/* The name spaces, and what a name means in each. */
typedef enum {
    SPACE_VALUE,     /* Binding */
    SPACE_TYPE,      /* TypeName */
    SPACE_MODULE,    /* Module */
    SPACE_SIGNATURE, /* Signature */
} Space;

typedef WEFT_LIST(TypeName *) TypeNames;

/* The abstract types of the parameters of the parametric modules round some point. */
typedef struct ParameterTypes {
    TypeNames names;
    const struct ParameterTypes *outer;
} ParameterTypes;

/* A module with members, or else a parametric module. */
typedef struct Module {
    WeftScope *members;

    const WeftScope *scope; /* where it was defined */
    const ParameterTypes *enclosing;
    const char *parameter; /* may be NULL in a module type */
    const SignatureSyntax *parameter_signature;
    /* It has a body, or else it comes from a module type, and may stand for another. */
    const ModuleSyntax *body;
    const SignatureSyntax *result_signature;
    const struct Module *implementation;
} Module;

/* A named module type. Each use evaluates it afresh, to get abstract types of its own. */
typedef struct {
    const SignatureSyntax *syntax;
    const WeftScope *scope;
} Signature;

typedef enum {
    FILE_USER,
    FILE_LIBRARY,
    FILE_PRELUDE,
} FileKind;

typedef struct {
    WeftContext *context;
    WeftArena *arena;
    const WeftFrontendOptions *options;
    const WeftSource *main_source;
    Program program;

    WeftScope *scope;
    Module *intrinsics;
    const WeftScope *built_in; /* what is visible before the prelude */
    const WeftScope *prelude;
    WeftMap files;         /* by their interned, canonical paths */
    WeftMap library_files; /* the WeftSource of each built-in file that was read */

    FileKind file_kind;
    bool is_unsafe;
    /* The body of a parametric module is being checked again for an argument, and cannot fail. */
    bool is_rechecking;
    const ParameterTypes *enclosing;
    size_t depth;
    size_t module_work;
    size_t function_count;
} Checker;

/* checker.c */

bool futhark_check_program(WeftContext *context, const WeftSource *source,
                           const WeftFrontendOptions *options, Program *program);
/* Reports an error and gives NULL. */
void *futhark_fail(Checker *checker, WeftPosition position, const char *format, ...)
    WEFT_PRINTF(3, 4);
/* Brackets a step that may recurse, to bound the stack. Leave only after entering. */
bool futhark_enter(Checker *checker, WeftPosition position);
void futhark_leave(Checker *checker);
/* Counts a step that modules can multiply, to bound the time. */
bool futhark_count_module_work(Checker *checker, WeftPosition position);
/* Makes a new scope the present one, and gives the old one to go back to. */
WeftScope *futhark_push_scope(Checker *checker);
const char *futhark_name_text(Checker *checker, Name name);
const char *futhark_space_noun(Space space);
/* The name's meaning, as seen from `scope`. */
void *futhark_look_up(Checker *checker, const WeftScope *scope, Space space, Name name);
/* Notes a name in `seen`, which must not have it yet. */
bool futhark_declare_once(Checker *checker, WeftScope *seen, Space space, Name name);

/* check_types.c */

const Type *futhark_check_type(Checker *checker, const TypeSyntax *syntax);
bool futhark_check_type_limits(Checker *checker, const Type *type, WeftPosition position);
/* A type as a message shows it: quoted, and without sizes or uniqueness. */
const char *futhark_show_type(Checker *checker, const Type *type);
/* "expected TYPE for WHAT, found TYPE" unless they are equal. */
bool futhark_expect_type(Checker *checker, WeftPosition position, const Type *expected,
                         const Type *found, const char *what);
/* Puts the parameters in the present scope, and their names in `seen`. */
bool futhark_declare_type_parameters(Checker *checker, TypeParameterSyntaxes syntaxes,
                                     WeftScope *seen, TypeParameters *parameters);
/* An abbreviation, or for a spec with no definition an abstract type. */
TypeName *futhark_check_type_declaration(Checker *checker, const Declaration *declaration);
/* The places of the fields in order of their names. Equal names keep their own order. */
size_t *futhark_sort_fields(WeftArena *arena, Names fields);
/* The same, for fields that must all differ. */
size_t *futhark_sort_distinct_fields(Checker *checker, Names fields);

/* check_patterns.c */

Binding *futhark_new_variable(Checker *checker, Name name, const Type *type);
/* Puts the sizes and variables of a `let` or `loop` in the present scope. */
bool futhark_check_binding(Checker *checker, const LetSyntax *syntax, const Type *type, Let *let);
Function *futhark_new_function(Checker *checker, FunctionKind kind, Name name);
/* `arguments` are the types that a lambda is given. A spec's syntax has no body. */
Function *futhark_check_function(Checker *checker, FunctionKind kind, const FunctionSyntax *syntax,
                                 Types arguments);
Binding *futhark_function_binding(Checker *checker, Function *function);

/* check_expressions.c */

Term *futhark_new_term(Checker *checker, TermKind kind, WeftPosition position, const Type *type);
const Term *futhark_check_expression(Checker *checker, const Expression *expression);
bool futhark_check_operands(Checker *checker, Expressions expressions, Terms *terms);
const Term *futhark_project(Checker *checker, const Term *record, Name field);

/* check_calls.c */

const Term *futhark_check_application(Checker *checker, const Expression *expression);
const Term *futhark_check_negation(Checker *checker, const Expression *expression);
/* Any way of writing the function that `keyword` applies to values of the types `arguments`. */
Function *futhark_check_function_argument(Checker *checker, const Expression *expression,
                                          Types arguments, const char *keyword);

/* check_arrays.c */

const Term *futhark_check_array(Checker *checker, const Expression *expression);
const Term *futhark_check_range(Checker *checker, const Expression *expression);
/* Indexing and both kinds of update. */
const Term *futhark_check_access(Checker *checker, const Expression *expression);
const Term *futhark_check_form(Checker *checker, const Expression *expression);
/* Whether the term is an array of `rank` dimensions or more. */
bool futhark_expect_array(Checker *checker, const Term *term, size_t rank, const char *what);

/* check_modules.c */

/* Checks the declarations in a scope of their own. */
Module *futhark_check_declarations(Checker *checker, Declarations declarations, bool has_entries);
/* With no argument, applies it to one of which only the module type is known. */
Module *futhark_apply_module(Checker *checker, const Module *parametric, const Module *argument,
                             WeftPosition position);

/* check_signatures.c */

/* A new module with the members that the module type lists, none of them implemented. */
Module *futhark_instantiate(Checker *checker, const SignatureSyntax *syntax,
                            const WeftScope *scope);
/* Implements a new instance of a module type by a module. The instance's abstract types join
 * `matched`, and are left transparent. */
bool futhark_match(Checker *checker, Module *instance, const Module *module, WeftPosition position,
                   TypeNames *matched);
/* The same, after which the abstract types hide their definitions. */
bool futhark_seal(Checker *checker, Module *instance, const Module *module, WeftPosition position);
void futhark_set_transparent(TypeNames names, bool is_transparent);

/* imports.c */

bool futhark_load_prelude(Checker *checker);
Module *futhark_check_main_file(Checker *checker);
Module *futhark_import(Checker *checker, const char *path, WeftPosition position);

/* uniqueness.c */

bool futhark_check_uniqueness(WeftContext *context, Function *function);

#endif
