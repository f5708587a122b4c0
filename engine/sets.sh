# shellcheck shell=bash
# Makes Kaldi-style folders out of others, for the training scripts beside this file.

# add SET N FIRST OUT [PREFIX]: adds every Nth recording of a set, from the FIRST, to the folder OUT.
add() {
  local from out=$4
  from=$(cd "$1" && pwd)
  mkdir -p "$out"
  awk -v from="$from" -v out="$out" -v n="$2" -v first="$3" -v prefix="${5:-}" '
    FILENAME ~ /wav.scp$/ && FNR % n == first % n {
      kept[$1]
      print prefix $1, ($2 ~ /^\// ? $2 : from "/" $2) >>(out "/wav.scp")
    }
    FILENAME ~ /segments$/ && $2 in kept {
      said[$1]
      print prefix $1, prefix $2, $3, $4 >>(out "/segments")
    }
    FILENAME ~ /text$/ && $1 in said { print prefix $0 >>(out "/text") }
  ' "$from/wav.scp" "$from/segments" "$from/text"
}
