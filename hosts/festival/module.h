// What the module offers to hts.cc and preload.cc.
#ifndef INTONE_FESTIVAL_MODULE_H
#define INTONE_FESTIVAL_MODULE_H

#include <cstddef>
#include <cstdint>
#include <vector>

struct obj;

namespace intone_festival {

using Module = obj *(*)(obj *utterance);

// Defines the Scheme names. It needs only the interpreter, so it may run before Festival's modules load.
void define_names();

// Adapts to the Scheme files that are loaded from now on, and calls `after_each` too unless it is null.
void follow_loads(void (*after_each)());

// Routes HTS_Synthesize through Intone. `wrapped` is a copy of it that was linked with hts.cc; null
// means that the host's own was.
void attach_hts(Module wrapped);

// Fills `log_f0` for the utterance that HTS_Synthesize is working on, which has `own_hz` so far.
// False means that the host should keep its own.
bool hts_contour(const std::vector<uint32_t> &state_frames, double frame_period, const std::vector<float> &own_hz,
                 std::vector<float> &log_f0);

} // namespace intone_festival

#endif
