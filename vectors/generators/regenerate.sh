#!/usr/bin/env bash
# Rebuilds every vector file from the peers. Needs cargo, go, node, npm and python3.
# Usage: regenerate.sh [BUILD_FOLDER]. Name a folder to keep the builds for the next run.
set -euo pipefail

generators=$(cd "$(dirname "$0")" && pwd)
if [ $# -gt 0 ]; then
    mkdir -p "$1"
    build=$(cd "$1" && pwd)
else
    build=$(mktemp -d)
    trap 'rm -rf "$build"' EXIT
fi

# Build in a copy: these tools write JSON files, which `zkpoly check` would take for vectors.
cp -Rp "$generators"/{rust,go,ffjavascript.mjs} "$build"
cd "$build"
(cd rust && cargo build --quiet --target-dir target)
(cd go && go mod tidy && go build -o peer .)
npm install --silent --prefix . ffjavascript@0.3.1
python3 -m venv venv
venv/bin/pip install --quiet python-flint==0.9.0 ckzg==2.1.8 py-arkworks-bls12381==0.5.0

venv/bin/python -B "$generators/generate.py" "$build" "$generators/.."
