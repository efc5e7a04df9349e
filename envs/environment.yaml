# conda supplies Python; pip installs the same pinned packages as `make` does.
name: scrflow
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
