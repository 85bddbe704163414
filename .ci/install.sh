#!/usr/bin/env bash
# The ways of installing: manylinux wheels from the sdist, and a git URL with the oldest NumPy.
# Each gets an environment in the folder $1, named for its Python.
set -euo pipefail
source .ci/common.sh
environments=$1
export PIP_COMPILE=false # most of what is installed is never imported

interpreter() {
  for candidate in "python$1" "${PYENV_ROOT:-$HOME/.pyenv}"/versions/"$1".*/bin/python; do
    "$candidate" -c '' 2>/dev/null && echo "$candidate" && return
  done
  echo "Python $1 is needed" >&2
  return 1
}

# install NAME PYTHON REQUIREMENTS...
install() {
  "$2" -m venv --without-pip "$environments/$1"
  quietly "$2" -m pip --python "$environments/$1" install "${@:3}"
}

fail() { echo "$*" >&2 && return 1; }

fastest_kernel() {
  if [[ $(uname -m) == aarch64 ]]; then
    echo neon
  elif grep -qw avx512f /proc/cpuinfo && grep -qw avx512dq /proc/cpuinfo; then
    echo avx512
  elif grep -qw avx2 /proc/cpuinfo && grep -qw fma /proc/cpuinfo; then
    echo avx2
  else
    echo portable
  fi
}

# install_wheel NAME PYTHON ABI EXTRAS REQUIREMENTS...
install_wheel() {
  local wheel kernel
  wheel=$(echo "$scratch"/wheels/*-"$3"-*.whl)
  [[ $wheel =~ manylinux_2_([0-9]+)_ && ${BASH_REMATCH[1]} -le 28 ]] ||
    fail "$wheel is not for glibc 2.28 or older"
  install "$1" "$2" "$wheel$4" "${@:5}"
  kernel=$("$environments/$1/bin/python" -c 'import swarmin; print(swarmin.kernel())')
  [[ $kernel == "$(fastest_kernel)" ]] || fail "$wheel uses $kernel, not $(fastest_kernel)"
  echo "$(basename "$wheel"): $kernel"
}

step "Wheels for an old glibc, from the sdist"
with_gil=$(interpreter 3.13)
if ! without_gil=$(interpreter 3.14t 2>/dev/null); then
  quietly micromamba create -y -p "$environments/conda" -c conda-forge python-freethreading=3.14 pip
  without_gil=$environments/conda/bin/python
fi
quietly python tools/build_wheels.py --output "$scratch/wheels" "$with_gil" "$without_gil"
install_wheel 3.13 "$with_gil" cp313 '[test]'
install_wheel 3.14t "$without_gil" cp314t '' pytest pytest-xdist

step "The wheel's static library, linked by gcc"
library=$("$environments/3.13/bin/python" -c 'import swarmin; print(swarmin.get_library_dir())')
gcc -std=c11 -Icsrc/include csrc/tests/{scenarios,fingerprints}.c "$library/libswarmin.a" \
  -lm -pthread -Wl,--fatal-warnings -o "$scratch/fingerprints"
"$scratch/fingerprints" 2>"$scratch/kernel" | diff csrc/tests/fingerprints.txt -
grep -x "$(fastest_kernel)" "$scratch/kernel"

step "A git URL, with the oldest NumPy, on Python 3.11"
oldest=$(sed -n 's/^dependencies = .*"numpy>=\([0-9.]*\)".*/\1/p' pyproject.toml)
install 3.11 "$(interpreter 3.11)" "swarmin[test] @ git+file://localhost$PWD" "numpy==$oldest"
