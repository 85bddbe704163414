#!/usr/bin/env bash
# The ways of installing: an sdist, manylinux wheels from it, and a git URL with the oldest NumPy.
set -euo pipefail
source .ci/common.sh
checkout=$PWD

interpreter() {
  for candidate in "python$1" "${PYENV_ROOT:-$HOME/.pyenv}"/versions/"$1".*/bin/python; do
    "$candidate" -c '' 2>/dev/null && echo "$candidate" && return
  done
  echo "Python $1 is needed" >&2
  return 1
}

# These test the core's answers, which no version of Python changes.
answers=(--ignore="$checkout"/tests/test_{auto,honesty,papers}.py)

# Installs into a new environment; then runs the main job and the tests from outside the checkout.
# $only narrows the tests to the files or names that it matches.
try_install() {
  local venv=$scratch/venv python
  python=$(interpreter "$1")
  rm -rf "$venv"
  "$python" -m venv "$venv"
  quietly "$venv/bin/pip" install "${@:2}"
  (
    cd "$scratch"
    "$venv/bin/python" -c 'import numpy; print("NumPy", numpy.__version__)'
    "$venv/bin/swarmin" minimize rastrigin --dim 30 | sed -n 1p
    "$venv/bin/pytest" -q -p no:cacheprovider -m 'not c_library and not thorough' -k "${only:-}" \
      "${answers[@]}" "$checkout/tests" | tail -n 30
  )
}

step "sdist"
quietly python -m build --sdist --outdir "$scratch"

for version in 3.12 3.13; do
  step "A manylinux wheel from the sdist, on Python $version"
  quietly "$(interpreter $version)" -m pip wheel --no-deps --no-cache-dir -w "$scratch/$version" "$scratch"/*.tar.gz
  quietly auditwheel repair -w "$scratch/$version/repaired" "$scratch/$version"/*.whl
  wheel=$(echo "$scratch/$version"/repaired/*manylinux*.whl)
  basename "$wheel"
  # The oldest and the newest Python get the wider set of tests.
  [[ $version == 3.12 ]] && some="test_packaging or test_compiled" || some=
  only=$some try_install $version "$wheel[test]"
done

step "A git URL, with the oldest NumPy, on Python 3.11"
oldest=$(sed -n 's/^dependencies = .*"numpy>=\([0-9.]*\)".*/\1/p' pyproject.toml)
try_install 3.11 "swarmin[test] @ git+file://localhost$checkout" "numpy==$oldest"
