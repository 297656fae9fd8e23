#!/usr/bin/env bash
# Download every wheel that the Dockerfile needs into docker/wheels, for a build that cannot reach an index.
# The defaults fit Debian 12 on this machine's processor.
#
# usage: [PYTHON_VERSION=3.11] [GLIBC=2.36] [ARCH=x86_64] docker/collect-wheels.sh
set -euo pipefail
cd "$(dirname "$0")/.."

glibc=${GLIBC:-2.36}
arch=${ARCH:-$(uname -m | sed s/arm64/aarch64/)}

# pip takes each platform literally, so every older glibc has to be named too.
platforms=(--platform "manylinux2014_$arch")
for minor in $(seq "${glibc#2.}" -1 17); do
    platforms+=(--platform "manylinux_2_${minor}_$arch")
done

# hatchling builds the package itself, inside the image.
python3 -m pip download --quiet --disable-pip-version-check --dest docker/wheels --only-binary :all: \
    --python-version "${PYTHON_VERSION:-3.11}" "${platforms[@]}" ".[cluster]" hatchling
