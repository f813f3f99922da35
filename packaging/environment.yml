# The libraries and tools of a build on conda-forge. scripts/test-conda uses them.
name: khomotopy
channels: [conda-forge, nodefaults]
dependencies:
  - c-compiler
  - cmake
  - ninja
  - libflint >=3
  - lrcalc >=2
  - glpk
  - gsl
  - yaml
  - openblas =*=*openmp*
  - liblapacke
  - cmocka
  - python >=3.11
  - pip
  - setuptools
  - wheel
  - numpy
  - sympy
  - pyyaml
  - jsonschema
