foreach name : ['minimize', 'ask_tell', 'all_minima', 'simulator']
  test(name, executable(name, name + '.c', dependencies: swarmin_dep))
endforeach
