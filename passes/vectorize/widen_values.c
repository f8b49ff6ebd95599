/* Values across lanes. Splats and ramps are built at each use; cse and hoist then share them. */
#include "passes/vectorize/widen.h"

WeftWidener weft_widener(WeftPassRun *run, const WeftVectorPlan *plan, size_t lanes,
                         size_t part_count)
{
    return (WeftWidener){
        run, plan, lanes, part_count, {.arena = run->scratch}, {.arena = run->scratch}};
}

static const WeftType *vector_of(const WeftWidener *widener, const WeftType *lane)
{
    return weft_vector_type(widener->run->context, lane, widener->lanes);
}

WeftWide weft_wide_splat(const WeftWidener *widener, WeftBuilder *builder, WeftValue *scalar)
{
    WeftWide wide = {0};
    WeftValue *splat = weft_build_value(builder, WEFT_OP_SPLAT, vector_of(widener, scalar->type),
                                        WEFT_VALUES(scalar));
    for (size_t part = 0; part < widener->part_count; part++) {
        wide.parts[part] = splat;
    }
    return wide;
}

/* 0, 1, 2, ... across all lanes. */
static WeftWide build_ramp(const WeftWidener *widener, WeftBuilder *builder, const WeftType *type)
{
    WeftWide ramp = {0};
    for (size_t part = 0; part < widener->part_count; part++) {
        WeftValues numbers = {0};
        for (size_t lane = 0; lane < widener->lanes; lane++) {
            WEFT_PUSH(widener->run->scratch, &numbers,
                      weft_number(builder->context, type, (int64_t)(part * widener->lanes + lane)));
        }
        ramp.parts[part] =
            weft_build_value(builder, WEFT_OP_PACK, vector_of(widener, type), numbers);
    }
    return ramp;
}

WeftWide weft_wide(WeftWidener *widener, WeftBuilder *builder, WeftValue *value)
{
    WeftShape shape = weft_shape(widener->plan, value);
    if (shape != WEFT_VARYING) {
        WeftWide first = weft_wide_splat(widener, builder, weft_mapped(&widener->scalars, value));
        return shape == WEFT_UNIFORM ? first
                                     : weft_wide_binary(widener, builder, WEFT_OP_ADD, first,
                                                        build_ramp(widener, builder, value->type));
    }
    if (weft_narrowed(value) == value) {
        return *(const WeftWide *)weft_map_get(&widener->vectors, value);
    }
    WeftWide wide = weft_wide(widener, builder, weft_narrowed(value));
    for (size_t part = 0; part < widener->part_count; part++) {
        wide.parts[part] =
            weft_build_convert(builder, wide.parts[part], vector_of(widener, value->type));
    }
    return wide;
}

void weft_bind_wide(WeftWidener *widener, const WeftValue *value, WeftWide wide)
{
    WeftWide *stored = WEFT_NEW(widener->run->scratch, WeftWide);
    *stored = wide;
    weft_map_put(&widener->vectors, value, stored);
    for (size_t part = 0; part < widener->part_count; part++) {
        weft_suggest_name(wide.parts[part], value->name);
    }
}

WeftWide weft_wide_binary(const WeftWidener *widener, WeftBuilder *builder, WeftOpcode opcode,
                          WeftWide left, WeftWide right)
{
    for (size_t part = 0; part < widener->part_count; part++) {
        left.parts[part] = weft_build_binary(builder, opcode, left.parts[part], right.parts[part]);
    }
    return left;
}

WeftWide weft_wide_select(const WeftWidener *widener, WeftBuilder *builder, WeftWide mask,
                          WeftWide chosen, WeftWide otherwise)
{
    for (size_t part = 0; part < widener->part_count; part++) {
        chosen.parts[part] =
            weft_build_select(builder, mask.parts[part], chosen.parts[part], otherwise.parts[part]);
    }
    return chosen;
}

WeftWide weft_narrow_mask(const WeftWidener *widener, WeftBuilder *builder, WeftWide mask,
                          WeftWide condition, bool truth)
{
    for (size_t part = 0; !truth && part < widener->part_count; part++) {
        condition.parts[part] = weft_build_unary(builder, WEFT_OP_NOT, condition.parts[part]);
    }
    return mask.parts[0] ? weft_wide_binary(widener, builder, WEFT_OP_AND, mask, condition)
                         : condition;
}

WeftValue *weft_any_lane(const WeftWidener *widener, WeftBuilder *builder, WeftWide mask)
{
    WeftValue *merged = mask.parts[0];
    for (size_t part = 1; part < widener->part_count; part++) {
        merged = weft_build_binary(builder, WEFT_OP_OR, merged, mask.parts[part]);
    }
    return weft_build_value(builder, WEFT_OP_ANY, weft_scalar_type(WEFT_BOOL), WEFT_VALUES(merged));
}

void weft_append_wide(const WeftWidener *widener, WeftValues *flat, WeftWide wide)
{
    weft_values_append(widener->run->scratch, flat,
                       (WeftValues){.items = wide.parts, .count = widener->part_count});
}

WeftWide weft_take_wide(const WeftWidener *widener, WeftValues *flat)
{
    WeftWide wide = {0};
    for (size_t part = 0; part < widener->part_count; part++) {
        wide.parts[part] = flat->items[part];
    }
    *flat = weft_values_from(*flat, widener->part_count);
    return wide;
}

WeftValues weft_flatten(WeftWidener *widener, WeftBuilder *builder, WeftValues values,
                        WeftValues model)
{
    WeftValues flat = {0};
    for (size_t i = 0; i < model.count; i++) {
        if (weft_shape(widener->plan, model.items[i]) == WEFT_UNIFORM) {
            WEFT_PUSH(widener->run->scratch, &flat,
                      weft_mapped(&widener->scalars, values.items[i]));
        } else {
            weft_append_wide(widener, &flat, weft_wide(widener, builder, values.items[i]));
        }
    }
    return flat;
}

WeftValues weft_bind_flat(WeftWidener *widener, WeftValues originals, WeftValues flat)
{
    for (size_t i = 0; i < originals.count; i++) {
        const WeftValue *original = originals.items[i];
        if (weft_shape(widener->plan, original) == WEFT_UNIFORM) {
            weft_map_put(&widener->scalars, original, flat.items[0]);
            weft_suggest_name(flat.items[0], original->name);
            flat = weft_values_from(flat, 1);
        } else {
            weft_bind_wide(widener, original, weft_take_wide(widener, &flat));
        }
    }
    return flat;
}
