#include "tuning.h"

#define DERIVED CITED
#define TUNED CITED

const sw_tuning swarmin__default_tuning = {
#define CITED(type, name, value) .name = value,
#include "tuning_table.h"
#undef CITED
};

swarmin_status swarmin__set_tuning(sw_tuning *tuning, const char *wanted, double number,
                                   swarmin_error *error) {
    if (!(number >= 0 && number <= INT32_MAX))
        return SW_REFUSE(error, "%.80s is %g, but must be from 0 to 2^31", wanted, number);
#define CITED(type, name, value)      \
    if (strcmp(wanted, #name) == 0) { \
        tuning->name = (type)number;  \
        return SWARMIN_OK;            \
    }
#include "tuning_table.h"
#undef CITED
    return SW_REFUSE(error, "no tuning constant is called '%.80s'", wanted);
}
