#!/bin/sh
# Stands in for nanoff 2.5.162. It logs each run and keeps what it was given, beside itself, and refuses as nanoff does.
here=${0%/*}
fail() { echo "E$1"; exit $(($1 % 256)); }
job= target= port= version= image= address= manifest= clr= verbosity=normal
while [ $# -gt 0 ]; do
    case $1 in
        --update | --deploy) job=$job$1 ;;
        --suppressnanoffversioncheck) ;;
        --target) target=$2; shift ;;
        --serialport) port=$2; shift ;;
        --fwversion) version=$2; shift ;;
        --image) image=$2; shift ;;
        --clrfile) clr=$2; shift ;;
        --address) address=$2; shift ;;
        --verbosity) verbosity=$2; shift ;;
        --filedeployment) job=$job$1; manifest=$2; shift ;;
        *) fail 9000 ;;
    esac
    shift
done
echo "$job $target $version$address" >> "$here/runs"
[ -f "$here/fail$job" ] && read -r fault < "$here/fail$job"
if [ "$job" = --filedeployment ]; then
    source=$(sed -n 's/.*"SourceFilePath":"\([^"]*\)".*/\1/p' "$manifest")
    cp "$manifest" "$here/manifest" && cp "$source" "$here/board" || fail 2003
    printf 'Deploying file %s to I:\\board...' "$source"
    # The real one exits with 0 either way.
    if [ -n "$fault" ]; then printf '\nError deploying content file\n'; else echo OK; fi
    exit 0
fi
[ -n "$port" ] || fail 6001
[ -c "$port" ] || fail 4005
[ "$verbosity" = minimal ] || fail 4000
[ -z "$fault" ] || fail "$fault"
case $job in
    --update) [ -n "$version" ] || fail 9005
        case $clr in
            '') ;;
            *.bin) cp "$clr" "$here/runtime" || fail 9011 ;;
            *) fail 9012 ;;
        esac ;;
    --deploy) cp "$image" "$here/image" || fail 9008 ;;
    *) fail 9000 ;;
esac
