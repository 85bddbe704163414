#!/usr/bin/env bash
# The ways of installing: an sdist, manylinux wheels from it, and a git URL with the oldest NumPy.
# Each gets an environment in the folder $1, named for its Python.
set -euo pipefail
source .ci/common.sh
environments=$1

interpreter() {
  for candidate in "python$1" "${PYENV_ROOT:-$HOME/.pyenv}"/versions/"$1".*/bin/python; do
    "$candidate" -c '' 2>/dev/null && echo "$candidate" && return
  done
  echo "Python $1 is needed" >&2
  return 1
}

install() {
  local python
  python=$(interpreter "$1")
  "$python" -m venv "$environments/$1"
  quietly "$environments/$1/bin/pip" install "${@:2}"
}

step "sdist"
quietly python -m build --sdist --outdir "$scratch"

for version in 3.12 3.13; do
  step "A manylinux wheel from the sdist, on Python $version"
  # Few tests run on 3.12, so its build is spared the slow optimisations.
  optimization=$([[ $version == 3.12 ]] && echo 1 || echo 3)
  quietly "$(interpreter $version)" -m pip wheel --no-deps --no-cache-dir -w "$scratch/$version" \
    -Csetup-args=-Doptimization="$optimization" "$scratch"/*.tar.gz
  quietly auditwheel repair -w "$scratch/$version/repaired" "$scratch/$version"/*.whl
  wheel=$(echo "$scratch/$version"/repaired/*manylinux*.whl)
  basename "$wheel"
  install $version "$wheel[test]"
done

step "A git URL, with the oldest NumPy, on Python 3.11"
oldest=$(sed -n 's/^dependencies = .*"numpy>=\([0-9.]*\)".*/\1/p' pyproject.toml)
install 3.11 "swarmin[test] @ git+file://localhost$PWD" "numpy==$oldest"
