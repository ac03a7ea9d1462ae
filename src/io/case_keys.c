#include "io/case_keys.h"

#include "io/case.h"

#include <string.h>

static const Key keys[] = {
    {"title", .kind = KEY_TEXT},
    {"format", .kind = KEY_VALUE},

    {"constants", .kind = KEY_TABLE},
    {"constants.*", KEY_VALUE, .most = MAX_CONSTANTS},

    {"units", .kind = KEY_TABLE},
    {"units.length", .kind = KEY_TEXT},
    {"units.wavelength_um", KEY_VALUE, CHOICE_OF_LIGHT, .option = 1},
    {"units.frequency_thz", KEY_VALUE, CHOICE_OF_LIGHT, .option = 2},

    {"domain", .kind = KEY_TABLE},
    {"domain.epsilon", .kind = KEY_MATERIAL},
    {"domain.mu", .kind = KEY_MATERIAL},
    {"domain.radius", .kind = KEY_VALUE},
    {"domain.pml_start", .kind = KEY_VALUE},
    {"domain.pml_strength", .kind = KEY_VALUE},

    {"layer", KEY_LIST, .most = MAX_LAYERS},
    {"layer.radius", KEY_VALUE, CHOICE_OF_CURVE, .option = 1},
    {"layer.semi_axes", KEY_VALUE, CHOICE_OF_CURVE, .option = 2},
    {"layer.epsilon", .kind = KEY_MATERIAL},
    {"layer.mu", .kind = KEY_MATERIAL},
    {"layer.sigma", KEY_MATERIAL, CHOICE_OF_SHEET, .option = 1},
    {"layer.sigma_z", KEY_MATERIAL, CHOICE_OF_SHEET, .option = 2},
    {"layer.sigma_t", KEY_MATERIAL, CHOICE_OF_SHEET, .option = 2},
    {"layer.graphene", KEY_TABLE, CHOICE_OF_SHEET, .option = 3},
    {"layer.graphene.fermi_ev", KEY_MATERIAL, CHOICE_OF_SHEET, .option = 3},
    {"layer.graphene.temperature_k", KEY_MATERIAL, CHOICE_OF_SHEET, .option = 3},
    {"layer.graphene.tau_ps", KEY_MATERIAL, CHOICE_OF_SHEET, .option = 3},

    {"deform", .kind = KEY_TABLE},
    {"deform.dx", .kind = KEY_MATERIAL},
    {"deform.dy", .kind = KEY_MATERIAL},

    {"mesh", .kind = KEY_TABLE},
    {"mesh.order", .kind = KEY_VALUE},
    {"mesh.refine", .kind = KEY_VALUE},
    {"mesh.sectors", .kind = KEY_VALUE},

    {"solve", .kind = KEY_TABLE},
    {"solve.target", KEY_VALUE, CHOICE_OF_MODES, .option = 1},
    {"solve.count", KEY_VALUE, CHOICE_OF_MODES, .option = 1},
    {"solve.range", KEY_VALUE, CHOICE_OF_MODES, .option = 2},
    {"solve.min_eta", .kind = KEY_VALUE},
    {"solve.tolerance", .kind = KEY_VALUE},
    {"solve.estimate", .kind = KEY_VALUE},
    {"solve.method", .kind = KEY_TEXT},
    {"solve.mobius", .kind = KEY_VALUE},
};

static const char *last_part(const Key *key)
{
    const char *dot = strrchr(key->path, '.');
    return dot ? dot + 1 : key->path;
}

bool key_is_within(const Key *key, const Key *table)
{
    const size_t length = strlen(table->path);
    return strncmp(key->path, table->path, length) == 0 && key->path[length] == '.';
}

static bool is_member(const Key *key, const Key *table)
{
    if (!table)
        return last_part(key) == key->path;
    return key_is_within(key, table) && last_part(key) == key->path + strlen(table->path) + 1;
}

bool key_is_any_name(const Key *key)
{
    return *last_part(key) == '*';
}

bool keys_exclude(const Key *a, const Key *b)
{
    return a->choice == b->choice && a->option != b->option;
}

const Key *key_named(const Key *table, const char *name, size_t length)
{
    for (const Key *key = keys; key < keys + LENGTH(keys); key++)
        if (is_member(key, table) &&
            (key_is_any_name(key) || spelled_like(name, length, last_part(key))))
            return key;
    return NULL;
}

/* Considers the members of `table`, or else all the other keys, and returns the nearest if it is
 * nearer than those before. */
static const Key *consider_keys(const Key *table, bool members, Spelling *spelling)
{
    const Key *nearest = NULL;
    for (const Key *key = keys; key < keys + LENGTH(keys); key++)
        if (is_member(key, table) == members && !key_is_any_name(key)) {
            spelling_consider(spelling, last_part(key));
            nearest = spelling->nearest == last_part(key) ? key : nearest;
        }
    return nearest;
}

Status key_refuse_unknown(const Key *table, Spelling spelling, Origin origin, Error *error)
{
    const int shown = (int)min_size(spelling.length, 60);
    consider_keys(table, true, &spelling);
    Spelling anywhere = spelling;
    const Key *elsewhere = consider_keys(table, false, &anywhere);
    if (elsewhere &&
        (anywhere.distance == 0 || (spelling_is_close(&anywhere) && !spelling_is_close(&spelling))))
        return REFUSE(error, origin, "unknown key '%.*s' here; did you mean '%s'%s?", shown,
                      spelling.typed, elsewhere->path,
                      is_member(elsewhere, NULL) ? ", at the top level" : "");
    if (!spelling.nearest)
        return REFUSE(error, origin, "unknown key '%.*s'", shown, spelling.typed);
    return REFUSE(error, origin,
                  spelling_is_close(&spelling) ? "unknown key '%.*s'; did you mean '%.60s'?"
                                               : "unknown key '%.*s'; the nearest known is '%.60s'",
                  shown, spelling.typed, spelling.nearest);
}
