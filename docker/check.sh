#!/usr/bin/env bash
# Build the image without a Docker engine or an image registry, and find the triple box's masters in it.
#
# usage: sudo docker/check.sh [FOLDER [MIRROR]]
#
#   FOLDER  holds the base and the wheels, which later runs reuse (default: build/image in the checkout)
#   MIRROR  a Debian mirror (default: the one that apt uses here)
set -Eeuo pipefail

fail() {
    echo "FAILED: $*" >&2
    exit 1
}
trap 'fail "line $LINENO: $BASH_COMMAND"' ERR

checkout=$(realpath "$(dirname "$0")/..")
folder=$(realpath --canonicalize-missing "${1:-$checkout/build/image}")
mirror=${2:-}
suite=bookworm
expected=26

[[ $EUID == 0 ]] || fail "run this as root"
for tool in buildah mmdebstrap python3; do
    command -v $tool >/dev/null || fail "$tool is missing: apt-get install buildah mmdebstrap python3-pip"
done

mkdir -p "$folder/wheels"
scratch=$(mktemp --directory "$folder/run.XXXXXX")
trap 'rm -rf --one-file-system "$scratch"' EXIT

# The images live in the scratch folder, apart from any that this machine has.
buildah=(buildah --storage-driver vfs --root "$scratch/storage" --runroot "$scratch/state")

make_base() {
    if [[ -z $mirror ]]; then
        # shellcheck disable=SC2016  # apt expands the field
        mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
        [[ -n $mirror ]] || fail "apt knows no Debian mirror: run apt-get update, or give one as MIRROR"
    fi
    mmdebstrap --variant=minbase "$suite" "$scratch/base.tar" "$mirror"
    mv "$scratch/base.tar" "$folder/$suite.tar"
}

# Build from a copy, since wheels left in the checkout would change what a later `docker build` does.
make_context() {
    mkdir "$scratch/context"
    tar --create --directory "$checkout" --exclude __pycache__ --exclude docker/wheels \
        .dockerignore LICENSE README.md pyproject.toml azurite singular_templates docker |
        tar --extract --directory "$scratch/context"
    cp --recursive --link "$folder/wheels" "$scratch/context/docker/"
    "$scratch/context/docker/collect-wheels.sh"
    cp --recursive --link --force "$scratch/context/docker/wheels" "$folder/"
}

build_image() {
    local base
    base=$("${buildah[@]}" from scratch)
    "${buildah[@]}" add --quiet "$base" "$folder/$suite.tar" /
    "${buildah[@]}" commit --quiet --rm "$base" azurite-base
    "${buildah[@]}" bud --isolation chroot --pull-never --build-arg BASE=azurite-base --tag azurite \
        --file "$scratch/context/docker/Dockerfile" "$scratch/context"
}

# check_user UID [OPTION...]: with these options of `buildah run`, a new container works as this user.
check_user() {
    local uid=$1 data=$scratch/data-$1 container total
    container=$("${buildah[@]}" from --pull-never azurite)
    local run=("${buildah[@]}" run --isolation chroot --volume "$data:/data" "${@:2}" "$container" --)
    install --directory --owner "$uid" "$data"
    install --mode 644 "$checkout/examples/triple_box.yaml" "$data"
    [[ $("${run[@]}" id -u) == "$uid" ]] || fail "the image does not run as user $uid"

    "${run[@]}" "$entrypoint" masters triple_box.yaml --output masters.json ||
        fail "azurite masters failed in the image, as user $uid"
    [[ $(stat --format %u "$data/masters.json") == "$uid" ]] || fail "user $uid does not own the result"
    total=$(python3 -c 'import json, sys; print(json.load(sys.stdin)["total"])' <"$data/masters.json")
    [[ $total == "$expected" ]] || fail "the triple box has $total masters in the image, not $expected"

    # Matplotlib only warns if it has nowhere to keep its cache.
    "${run[@]}" python -c 'import matplotlib.pyplot as plot; plot.title("x"); plot.savefig("x.png")' \
        2>"$scratch/warnings" || fail "user $uid cannot draw: $(cat "$scratch/warnings")"
    if grep MPLCONFIGDIR "$scratch/warnings"; then
        fail "user $uid has no cache for Matplotlib"
    fi
}

[[ -f $checkout/examples/triple_box.yaml ]] || fail "examples/triple_box.yaml is missing"
[[ -f $folder/$suite.tar ]] || make_base
make_context
build_image

# `buildah run` ignores the entry point, so it is read from the image.
entrypoint=$("${buildah[@]}" inspect --type image --format '{{index .OCIv1.Config.Entrypoint 0}}' azurite)
check_user 1000
check_user 54321 --user 54321:54321
echo "PASSED: $expected masters, as the image's own user and as one that it does not know"
