#!/usr/bin/env bash
# Makes the README's pictures from the bundled programs. It needs Xvfb, xdotool and ImageMagick.
set -euo pipefail
cd "$(dirname "$0")/../.."
cargo build --release
intcade=$PWD/target/release/intcade
work=$(mktemp -d)
export INTCADE_HOME=$work/home

Xvfb -displayfd 3 -nolisten tcp -noreset -screen 0 1152x720x24 3>"$work/display" 2>/dev/null &
server=$!
trap 'kill "$server"; rm -rf "$work"' EXIT
until [ -s "$work/display" ]; do sleep 0.1; done
export DISPLAY=":$(cat "$work/display")"

# screenshot NAME KEYS ARGUMENT...
screenshot() {
  "$intcade" "${@:3}" &
  local game=$!
  xdotool search --sync --onlyvisible --name Intcade windowmove 0 0 mousemove 600 8 sleep 3 key --delay 700 $2 sleep 1
  import -window root -strip "png24:docs/pictures/$1.png"
  xdotool key ctrl+q
  wait "$game"
}

# clip NAME FIRST-LAST EVERY ARGUMENT...: some frames of a run, as whole pictures.
clip() {
  "$intcade" run "$1" "${@:4}" --gif "$work/$1.gif" </dev/null >/dev/null 2>&1 || [ $? -ge 3 ]
  local frames
  frames=$(seq -s, "${2%-*}" "$3" "${2#*-}")
  convert "$work/$1.gif" -coalesce "$work/$1.miff"
  convert "$work/$1.miff[$frames]" "$work/clip-$((++clips)).miff"
}

clips=0
clip bricks 30-120 1 --auto --max-steps 90000
clip dragon 0-150 4
clip maze 0-200 4 --auto
clip springdroid 150-190 1 --auto
clip network 40-75 1
convert -delay 7 -loop 0 "$work"/clip-*.miff +dither -layers OptimizePlus -layers OptimizeTransparency docs/pictures/reel.gif

head -n 44 tests/scripts/lighthouse.txt >"$work/opening.txt"
screenshot launcher shift
screenshot adventure shift lighthouse --script "$work/opening.txt"
screenshot debugger "Tab shift shift F4" bricks
