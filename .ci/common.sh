# Shared by the scripts in this folder.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PIP_DISABLE_PIP_VERSION_CHECK=1

step() { printf '\n== %s %s\n' "$(date +%T)" "$*"; }

# Shows a command's output only if it fails.
quietly() {
  "$@" >"$scratch/output" 2>&1 || { cat "$scratch/output"; return 1; }
}
