add_languages('cython', native: false)
python = import('python').find_installation(pure: false)
package_dir = python.get_install_dir() / 'swarmin'

# meson-python takes a static library only if it is installed inside the package.
core_static = static_library(
  'swarmin', core_sources,
  c_args: core_args,
  include_directories: core_include,
  dependencies: core_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
  install: true,
  install_dir: package_dir / 'lib',
  install_tag: 'python-runtime',
)
install_data(core_header, install_dir: package_dir / 'include', install_tag: 'python-runtime')

numpy_include = run_command(
  python, '-c', 'import numpy; print(numpy.get_include())', check: true,
).stdout().strip()
cython_args = ['-I', meson.project_source_root() / 'src', '-X', 'auto_pickle=False']

python.extension_module(
  '_core', '_core.pyx',
  c_args: ['-I' + numpy_include, '-DNPY_NO_DEPRECATED_API=NPY_1_7_API_VERSION'],
  cython_args: cython_args,
  include_directories: core_include,
  link_with: core_static,
  dependencies: core_dependencies,
  subdir: 'swarmin',
  install: true,
)
python.extension_module(
  '_optimizer', '_optimizer.pyx', cython_args: cython_args, subdir: 'swarmin', install: true,
)

python.install_sources(
  '__init__.py',
  '__main__.py',
  '_benchmark.py',
  '_checkpoint.py',
  '_checks.py',
  '_compiled.py',
  '_constraints.py',
  '_core.pyi',
  '_drive.py',
  '_many.py',
  '_methods.py',
  '_objective.py',
  '_optimizer.pyi',
  '_problem.py',
  '_progress.py',
  '_result.py',
  '_scipy.py',
  '_search.py',
  '_settings.py',
  '_types.py',
  '_variables.py',
  'capi.pxd',
  'plot.py',
  'py.typed',
  '_cli/__init__.py',
  '_cli/arguments.py',
  '_cli/loading.py',
  '_cli/main.py',
  '_cli/picture.py',
  '_cli/report.py',
  '_parallel/__init__.py',
  '_parallel/choose.py',
  '_parallel/cluster.py',
  '_parallel/points.py',
  '_parallel/pool.py',
  '_parallel/processes.py',
  subdir: 'swarmin',
  preserve_path: true,
)
