// Brings Intone into the stock `festival`, which exports none of its own symbols and has no plug-in loader.
#include "describe.h"
#include "module.h"

#include <dlfcn.h>
#include <festival.h>

// The stock binary's hts_engine cannot be reached, so this library carries a second copy of that module
// from libFestival.a, linked with hts.cc. These three are all that the copy needs from Festival.
static intone_festival::Module wrapped_hts;
void festival_hts_engine_init();
void festival_def_utt_module(const char *, LISP (*module)(LISP), const char *) { wrapped_hts = module; }
void proclaim_module(const EST_String &, const EST_String &, const ModuleDescription *) {}
void festival_tidy_up() { siod_tidy_up(); }

// Festival's Scheme files are not loaded when the interpreter starts, so attaching waits for an utterance.
static LISP attach_once(LISP utterance) {
    if (wrapped_hts) return utterance;
    festival_hts_engine_init();
    intone_festival::note_predictions();
    intone_festival::attach_hts(wrapped_hts);
    leval(read_from_string("(intone_attach)"), NIL);
    return utterance;
}

__attribute__((visibility("default"))) int siod_init(int heap_size) {
    auto real_init = reinterpret_cast<int (*)(int)>(dlsym(RTLD_NEXT, "_Z9siod_initi"));
    int status = real_init(heap_size);
    intone_festival::define_names();
    init_subr_1("intone_preload_hook", attach_once,
                "(intone_preload_hook UTT)\n  Calls intone_attach before the first utterance, and returns UTT.");
    // Festival declares this with defvar, which keeps a value that is already there.
    leval(read_from_string("(set! default_before_synth_hooks (cons intone_preload_hook nil))"), NIL);
    return status;
}
