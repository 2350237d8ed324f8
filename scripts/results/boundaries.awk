# Of two HTK label files with the same phones, prints how much later each phone starts in the first, in milliseconds.
FNR == 1 { file++ }
{
    phone = $3
    if (match(phone, /-[^+]*\+/)) phone = substr(phone, RSTART + 1, RLENGTH - 2)
    if (phone == "pau" || phone == "sil") next
    phones[file] = phones[file] " " phone
    start[file, ++count[file]] = $1 / 10000
}
END { if (phones[1] == phones[2]) for (i = 1; i <= count[1]; i++) print start[1, i] - start[2, i] }
