/* Collecting what passes say of their work. */
#include "ir/pass.h"

void weft_remark(const WeftPassRun *run, WeftRemarkKind kind, WeftPosition position,
                 const char *format, ...)
{
    WeftContext *context = run->context;
    if (!context->wants_remarks) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    WeftRemark remark = {kind, run->pass->name, position,
                         weft_format_list(context->arena, format, arguments)};
    va_end(arguments);
    WEFT_PUSH(context->arena, &context->remarks, remark);
}

const char *weft_remark_kind_name(WeftRemarkKind kind)
{
    static const char *const names[] = {
        [WEFT_REMARK_APPLIED] = "applied",
        [WEFT_REMARK_DECLINED] = "declined",
        [WEFT_REMARK_REMAINS] = "remains",
    };
    return names[kind];
}
