#!/bin/sh
# Usage: plant.sh TABLE FOLDER [WORDS]
# Plants each fault of the table whose description has WORDS, in a copy of its file in FOLDER, and
# names the test that catches it. faults.mk gives RUN, COMPILE, LINK and LINK_INPUTS. The planted
# object stands before the library, so the linker leaves the sound one out.
set -u
table=$1 folder=$2 wanted=${3-}
mkdir -p "$folder"

# Calls its argument for each chosen fault, with fault, file, old, new and tests set.
for_each_fault() {
    while read -r key text <&3; do
        case $key in
        fault) fault=$text ;;
        file) file=$text ;;
        old) old=$text ;;
        new) new=$text ;;
        tests) tests=$text; case $fault in *"$wanted"*) "$1" ;; esac ;;
        esac
    done 3<"$table"
}

# Fails unless the old text stands in the file exactly once.
substitute() {
    OLD=$old NEW=$new awk '
        at = index($0, ENVIRON["OLD"]) {
            rest = substr($0, at + length(ENVIRON["OLD"]))
            found += 1 + (index(rest, ENVIRON["OLD"]) > 0)
            $0 = substr($0, 1, at - 1) ENVIRON["NEW"] rest
        }
        { print }
        END { exit found != 1 }' "$file" >"$folder/planted.c"
}

build() {
    eval "$COMPILE -w -I$(dirname "$file") -c $folder/planted.c -o $folder/planted.o" &&
        eval "$LINK -o $folder/run $folder/planted.o $LINK_INPUTS"
}

# Prints the first test to fail an assertion or to crash, among those that the words pick. One that
# merely runs out of time has caught nothing.
first_failure() {
    (ulimit -t 300 && "$folder/run" --jobs=1 --first-failure "$@") >"$folder/log" 2>&1
    grep -E -q 'ended with signal (9|24)$' "$folder/log" ||
        sed -n 's/^FAIL //p' "$folder/log" | head -n 1
}

# A test that was not among the likely ones has yet to show that it passes unplanted.
find_catcher() {
    for word in $tests; do
        catcher=$(first_failure "$word")
        [ -n "$catcher" ] && return
    done
    catcher=$(first_failure)
    [ -n "$catcher" ] && "$RUN" --jobs=1 "$catcher" >"$folder/log" 2>&1
}

plant() {
    planted=$((planted + 1))
    if ! substitute; then
        printf 'STALE     %s\n            "%s" is not in %s exactly once\n' "$fault" "$old" "$file"
    elif ! build; then
        printf 'STALE     %s\n            it does not compile\n' "$fault"
    elif find_catcher; then
        printf 'caught    %s\n            by %s\n' "$fault" "$catcher"
        caught=$((caught + 1))
    else
        printf 'SURVIVED  %s\n' "$fault"
    fi
}

gather() { likely="$likely $tests"; }

likely='' planted=0 caught=0
for_each_fault gather
[ -n "$likely" ] || { echo "No fault's description has \"$wanted\"." >&2; exit 2; }
printf 'With no fault planted: '
# shellcheck disable=SC2086 # each word is an argument
"$RUN" --jobs="$JOBS" $likely || exit 1
for_each_fault plant
echo "$caught of $planted faults were caught."
[ "$caught" -eq "$planted" ]
