# The figures of docs/expression.md, as lines of "NAME VALUE", for one host at one rate.
# Line N of the input is "KIND ITEM TEXT". N.f0 is its contour, and N.words has each word's start and end.

BEGIN { FRAMES_A_SECOND = 200; END_FRAMES = 12; ALL = 1e9 }

{
    text[$1, $2] = NR
    words[$1, $2] = NF - 2
    if ($2 > items) items = $2
    while ((getline line <(NR ".f0")) > 0) hz[NR, frames[NR]++] = line + 0
    close(NR ".f0")
    for (word = 1; (getline line <(NR ".words")) > 0; word++) {
        split(line, times)
        starts[NR, word] = int(times[1] * FRAMES_A_SECOND + 0.5)
        ends[NR, word] = int(times[2] * FRAMES_A_SECOND + 0.5)
    }
    close(NR ".words")
}

# Shell's sort, since POSIX awk has none.
function sort(values, count,    gap, i, j, value) {
    for (gap = int(count / 2); gap > 0; gap = int(gap / 2))
        for (i = gap; i < count; i++) {
            value = values[i]
            for (j = i; j >= gap && values[j - gap] > value; j -= gap) values[j] = values[j - gap]
            values[j] = value
        }
}

function quantile(values, count, share,    at) {
    sort(values, count)
    at = share * (count - 1)
    return values[int(at)] + (at - int(at)) * (values[int(at) + 1] - values[int(at)])
}

# A quantile, in semitones, of a text's last `most` voiced frames in a span. With none, the next note is left out.
function pitch(n, from, to, most, share,    frame, count, values) {
    count = 0
    for (frame = (to < frames[n] ? to : frames[n]) - 1; frame >= from && count < most; frame--)
        if (hz[n, frame] > 0) values[count++] = 12 * log(hz[n, frame]) / log(2)
    if (count == 0) unvoiced = 1
    return quantile(values, count, share)
}

function end_before(n, frame) { return pitch(n, 0, frame, END_FRAMES, 0.5) }
function end(n) { return end_before(n, ALL) }
function peak(n) { return pitch(n, 0, ALL, ALL, 0.92) }
function level(n) { return pitch(n, 0, ALL, ALL, 0.5) }
function level_of_words(n, first, last) { return pitch(n, starts[n, first], ends[n, last], ALL, 0.5) }
function distance(a, b) { return a > b ? a - b : b - a }

function note(name, value) {
    if (!unvoiced) noted[name, notes[name]++] = value
    unvoiced = 0
}

function count(name, holds) {
    counts[name] += holds && !unvoiced
    unvoiced = 0
}

function measure_marks(item,    stop, question, last, n) {
    stop = text["stop", item]; question = text["question", item]; last = words["stop", item]
    note("level", level(stop))
    note("question", end(question) - end(stop))
    note("question-peak", peak(question) - peak(stop))
    if ((n = text["comma", item])) note("comma", end_before(n, ends[n, last]) - end_before(stop, ends[stop, last]))
    if ((n = text["lone-comma", item])) note("lone-comma", end(n) - end(stop))
    if ((n = text["exclamation", item])) note("exclamation", peak(n) - peak(stop))
    if ((n = text["word", item])) note("word", peak(n) - end(n))
    if ((n = text["yes-no", item])) count("yes-no", end(n) - level(n) >= rise)
    if ((n = text["wh", item])) count("wh", end(n) - level(n) < rise)
}

# A pair is an item's words and then the next item's, in one utterance.
function measure_pairs(item,    stop, question, last, next_item, second, n) {
    stop = text["stop", item]; question = text["question", item]; last = words["stop", item]
    next_item = item % items + 1; second = text["stop", next_item]
    if ((n = text["stop-pair", item])) {
        note("first", distance(end_before(n, ends[n, last]), end_before(stop, ends[stop, last])))
        note("second", distance(level_of_words(n, last + 1, words["stop-pair", item]),
                                level_of_words(second, 1, words["stop", next_item])))
    }
    if ((n = text["question-pair", item])) {
        note("before", end_before(question, ends[question, last - 1]) - end_before(stop, ends[stop, last - 1]))
        note("after", level_of_words(n, last + 1, last + 2) - level_of_words(second, 1, 2))
    }
}

END {
    for (item = 1; item <= items; item++) {
        measure_marks(item)
        measure_pairs(item)
    }
    for (name in counts) print name, counts[name]
    # A median needs nine in ten of the items.
    for (name in notes) {
        for (i = 0; i < notes[name]; i++) values[i] = noted[name, i]
        if (notes[name] >= 0.9 * items) printf "%s %.2f\n", name, quantile(values, notes[name], 0.5)
    }
}
