#!/usr/bin/env bash
# Makes the README's pictures from the bundled programs. It needs Xvfb, xdotool and ImageMagick.
set -euo pipefail
cd "$(dirname "$0")/../.."
cargo build --release
intcade=$PWD/target/release/intcade
work=$(mktemp -d)
export INTCADE_HOME=$work/home

Xvfb -displayfd 3 -nolisten tcp -noreset -screen 0 1280x800x24 3>"$work/display" 2>/dev/null &
server=$!
trap 'kill "$server"; rm -rf "$work"' EXIT
until [ -s "$work/display" ]; do sleep 0.1; done
export DISPLAY=":$(cat "$work/display")"

# screenshot NAME KEYS ARGUMENT...
screenshot() {
  "$intcade" "${@:3}" &
  local game=$!
  xdotool search --sync --onlyvisible --name Intcade windowmove 0 0 mousemove 600 8 sleep 3 key --delay 800 $2 sleep 1 2>/dev/null
  import -window root -crop 1152x720+0+0 +repage -strip "png24:docs/pictures/$1.png"
  xdotool key ctrl+q 2>/dev/null
  wait "$game"
}

# clip NAME FROM TO ARGUMENT...: 40 frames from between those two percentages of a run.
clip() {
  "$intcade" run "$1" "${@:4}" --gif "$work/run.gif" </dev/null >/dev/null 2>&1 || [ $? -ge 3 ]
  convert "$work/run.gif" -coalesce "$work/run.miff"
  local last=$(($(identify "$work/run.gif" | wc -l) - 1))
  local first=$((last * $2 / 100)) end=$((last * $3 / 100))
  local frames=$(seq -s, "$first" $(((end - first) / 40 + 1)) "$end")
  convert "$work/run.miff[$frames]" "$work/clip-$((++clips)).miff"
}

clips=0
clip bricks 40 56 --auto --max-steps 150000
clip dragon 10 100
clip maze 0 100 --auto
clip springdroid 82 99 --auto
clip amplifiers 0 100 --auto
convert -delay 7 -loop 0 "$work"/clip-*.miff +dither -layers OptimizePlus -layers OptimizeTransparency docs/pictures/reel.gif

head -n 21 tests/scripts/lighthouse.txt >"$work/opening.txt"
screenshot launcher shift
screenshot adventure Return lighthouse --script "$work/opening.txt"
screenshot debugger "Tab shift shift F4" bricks
