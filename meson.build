project(
  'swarmin', 'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>=1.3',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=2'],
)

# A project that embeds this one wants the C library.
for_python = get_option('python') and not meson.is_subproject()
if for_python
  python = import('python').find_installation(pure: false)
  package_dir = python.get_install_dir() / 'swarmin'
endif

subdir('csrc')
if not meson.is_subproject()
  subdir('cmake')
endif
if for_python
  subdir('src/swarmin')
endif
