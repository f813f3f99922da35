# The command, the C library and the Python package: conda build -c conda-forge packaging/conda
{% set project = load_file_regex(load_file="CMakeLists.txt", regex_pattern="khomotopy VERSION (\\S+)") %}

package:
  name: khomotopy
  version: {{ project.group(1) if project else "0" }}

source:
  git_url: ../..

build:
  number: 0
  skip: true  # [win or py<310]
  script:
    - cmake -B build -G Ninja $CMAKE_ARGS -DCMAKE_INSTALL_PREFIX=$PREFIX -DCMAKE_INSTALL_LIBDIR=lib
      -DCMAKE_PREFIX_PATH=$PREFIX -DKHOMOTOPY_STATIC=OFF
    - cmake --build build --target install
    - $PYTHON -m pip install --no-deps --no-build-isolation .

requirements:
  build:
    - {{ compiler("c") }}
    - cmake
    - ninja
    - git
    - llvm-openmp  # [osx]
  host:
    - libflint >=3
    - gmp
    - mpfr
    - lrcalc >=2
    - glpk
    - gsl
    - yaml
    - openblas * *openmp*
    - liblapacke
    - python
    - pip
    - setuptools >=61
    - wheel
  run:
    - python
    - numpy >=1.22
    - libopenblas * *openmp*

test:
  commands:
    - khomotopy run $PREFIX/share/khomotopy/examples/bott-samelson.yaml
    - python -c "import khomotopy; assert khomotopy.solve(['x^2 = 2']).proved"

about:
  summary: Solves polynomial equations in two ways, and proves the count
  license: GPL-3.0-or-later
  license_file: LICENSE
