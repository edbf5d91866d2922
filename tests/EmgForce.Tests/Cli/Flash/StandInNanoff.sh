#!/bin/sh
# Stands in for nanoff 2.5.162 and the module on its port, and refuses as their sources do. Beside itself it logs each run,
# and keeps the module's flash. The file "megabytes" may give the size of that.
PATH=/usr/bin:/bin here=${0%/*} megabytes=8
[ -f "$here/megabytes" ] && read -r megabytes < "$here/megabytes"
fail() { echo "Error E$1: $2"; exit $(($1 % 256)); }

# An estimate of how fast a module erases and writes, in bytes a second. Espressif's own tool allows five times as long.
speed=131072

# A file goes out deflated, in blocks of 16 kB. The chip answers each before it writes it, so that time counts against
# the next command: 10 s for another block, and 3 s for the closing one.
write() {
    gzip -n < "$1" > "$here/deflated"
    packed=$(wc -c < "$here/deflated") sent=0 written=0
    while [ $sent -lt "$packed" ]; do
        sent=$((sent + 16384)) before=$written limit=10
        [ $sent -lt "$packed" ] || limit=3
        written=$(head -c $sent "$here/deflated" | gzip -dc 2> /dev/null | wc -c)
        [ $((written - before)) -le $((limit * speed)) ] || fail 4000 "No answer within $limit s."
    done
    dd if="$1" of="$here/flash" bs=4096 seek=$(($2 / 4096)) conv=notrunc 2> /dev/null
}

job= target= port= version= image= address=0x1B0000 clr= verbosity=normal backup=yes
while [ $# -gt 0 ]; do
    case $1 in
        --update | --deploy) job=$job$1 ;;
        --suppressnanoffversioncheck) ;;
        --nobackupconfig) backup= ;;
        --target) target=$2; shift ;;
        --serialport) port=$2; shift ;;
        --fwversion) version=$2; shift ;;
        --image) image=$2; shift ;;
        --clrfile) clr=$2; shift ;;
        --address) address=$2; shift ;;
        --verbosity) verbosity=$2; shift ;;
        --filedeployment) job=$job$1; shift ;;
        *) fail 9000 ;;
    esac
    shift
done
echo "$job $target ${version:-$address}" >> "$here/runs"

# The command for files changed within 1.17.0, and this module has the older one. nanoff exits with 0 all the same.
[ "$job" != --filedeployment ] || { echo "Error deploying content file"; exit 0; }
[ -n "$port" ] || fail 6001
[ -c "$port" ] || fail 4005
[ "$verbosity" = minimal ] || fail 4000 "There is no console."
[ ! -f "$here/fail$job" ] || fail "$(cat "$here/fail$job")"
case $job in
    --update) [ -n "$version" ] || fail 9005
        case $clr in
            '') ;;
            *.bin) [ -f "$clr" ] || fail 9011; write "$clr" 0x10000 ;;
            *) fail 9012 ;;
        esac

        # The partition of stored files is read and written back, and is nearly blank.
        if [ -n "$backup" ]; then
            case $megabytes in 4) at=0x3C0000 size=0x40000 ;; 8) at=0x490000 size=0x200000 ;; *) at=0x490000 size=0x300000 ;; esac
            head -c $((size)) /dev/zero | tr '\0' '\377' > "$here/backup"
            write "$here/backup" $at
        fi ;;
    --deploy) [ -f "$image" ] || fail 9008; write "$image" "$address"; : > "$here/reset" ;;
    *) fail 9000 ;;
esac
