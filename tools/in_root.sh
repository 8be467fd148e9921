#!/usr/bin/env bash
# Runs a command in this checkout, inside a root of another Debian suite, and so with that suite's
# FreeCAD. The root is built on first use. That and the mounts need root rights, or sudo.
#
#   tools/in_root.sh SUITE COMMAND [ARGUMENT...]
#
# The suites are bookworm (FreeCAD 0.20), trixie (1.0) and forky (1.1). `make setup` in there makes
# .venv-SUITE, whose programs come first on the path.
set -euo pipefail
if [ $# -lt 2 ] || [[ ! $1 =~ ^[a-z]+$ ]]; then
  echo "usage: $0 SUITE COMMAND [ARGUMENT...]" >&2
  exit 2
fi
[ "$(id -u)" = 0 ] || exec sudo --preserve-env "$0" "$@"
suite=$1
checkout=$(cd "$(dirname "$0")/.." && pwd -P)
roots=${WAVEGUIDE_ROUTER_ROOTS:-/var/cache/waveguide-router}
root=$roots/$suite
venv=.venv-$suite

install_mmdebstrap() {
  command -v mmdebstrap >/dev/null || {
    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq mmdebstrap
  }
}

# The host's own Debian mirror. Without one, mmdebstrap takes its default.
mirror() {
  apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep '/debian/$' | sed -n 1p
}

build() {
  local packages options=()
  echo "Building $root, once: a few minutes and 2 GB." >&2
  (flock 8; install_mmdebstrap) 8>"$roots/apt.lock"
  packages=$(make -s --no-print-directory -C "$checkout" packages SUITE="$suite")
  while read -r option; do
    options+=(--aptopt="$option")
  done < <(apt-config dump | grep -E '^Acquire::(Check-Valid-Until|Check-Date|https?::Proxy) ')
  # Built under another name, so that a build that is cut off is never taken for a root.
  rm -rf --one-file-system "$root.partial"
  mmdebstrap --quiet --variant=apt --include="make git ca-certificates $packages" \
    --dpkgopt=force-unsafe-io "${options[@]}" "$suite" "$root.partial" $(mirror)
  mv "$root.partial" "$root"
}

# The mounts end with the command: they are made in a namespace of its own.
if [ -z "${IN_NAMESPACE:-}" ]; then
  unset MAKEFLAGS MAKELEVEL
  mkdir -p "$roots"
  if [ ! -d "$root" ]; then
    (flock 9; [ -d "$root" ] || build) 9>"$root.lock"
  fi
  IN_NAMESPACE=1 exec unshare --mount "$0" "$@"
fi
shift
# Other people's CAD files, which the benchmarks can read, are kept beside the checkout.
for folder in /proc /dev /sys "${TMPDIR:-/tmp}" /etc/ssl/certs "$checkout" "$checkout/../shared"; do
  if [ -d "$folder" ]; then
    folder=$(realpath "$folder")
    mkdir -p "$root$folder"
    mount --rbind "$folder" "$root$folder"
  fi
done
for file in /etc/resolv.conf /etc/hosts /etc/pip.conf; do
  [ ! -f "$file" ] || cmp -s "$file" "$root$file" || cp --remove-destination "$file" "$root$file"
done
# The home folder holds the compiled router. In the checkout, it belongs to whoever called sudo.
exec chroot --userspec="${SUDO_UID:-0}:${SUDO_GID:-0}" "$root" \
  env --chdir="$checkout" -u IN_NAMESPACE LANG=C.UTF-8 HOME="$checkout/$venv/home" \
  PATH="$checkout/$venv/bin:/usr/sbin:/usr/bin" VENV="$venv" "$@"
