#!/usr/bin/env bash
# Runs a command in this checkout, inside a root of another Debian suite, and so with that suite's
# FreeCAD. The root is built on first use. Needs root rights.
#
#   tools/in_root.sh SUITE COMMAND [ARGUMENT...]
set -euo pipefail
suite=$1
checkout=$(cd "$(dirname "$0")/.." && pwd)
root=${WAVEGUIDE_ROUTER_ROOTS:-/var/cache/waveguide-router}/$suite

build() {
  command -v mmdebstrap >/dev/null || {
    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq mmdebstrap
  }
  local mirror packages options=()
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' | grep -m1 '/debian/$')
  packages=$(make -s --no-print-directory -C "$checkout" packages)
  while read -r option; do
    options+=(--aptopt="$option")
  done < <(apt-config dump | grep -E '^Acquire::(Check-Valid-Until|Check-Date|https?::Proxy) ')
  # Built under another name, so that a build that is cut off is never taken for a root.
  mkdir -p "$(dirname "$root")"
  rm -rf --one-file-system "$root.partial"
  mmdebstrap --quiet --variant=apt --include="make git ca-certificates $packages" \
    --dpkgopt=force-unsafe-io "${options[@]}" "$suite" "$root.partial" "$mirror"
  mv "$root.partial" "$root"
}

# The mounts end with the command: they are made in a namespace of its own.
if [ -z "${IN_NAMESPACE:-}" ]; then
  [ -d "$root" ] || build
  IN_NAMESPACE=1 exec unshare --mount "$0" "$@"
fi
shift
for folder in /proc /dev /sys "${TMPDIR:-/tmp}" /etc/ssl/certs "$checkout" "$checkout/../shared"; do
  if [ -d "$folder" ]; then
    folder=$(realpath "$folder")
    mkdir -p "$root$folder"
    mount --rbind "$folder" "$root$folder"
  fi
done
cp /etc/resolv.conf /etc/hosts "$root/etc/"
exec chroot "$root" env --chdir="$checkout" -u IN_NAMESPACE -u MAKEFLAGS LANG=C.UTF-8 \
  PATH="$checkout/.venv-$suite/bin:/usr/sbin:/usr/bin" VENV=".venv-$suite" "$@"
