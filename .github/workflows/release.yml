# Builds the sdist and the wheels, and tries each as installed. Publishing them is left to a person.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: linux-x86-64, runner: ubuntu-24.04 }
          - { name: linux-arm, runner: ubuntu-24.04-arm }
          - { name: macos-x86-64, runner: macos-15-intel }
          - { name: macos-arm, runner: macos-15 }
          - { name: windows-x86-64, runner: windows-2025 }
          - { name: sdist, runner: ubuntu-24.04 }
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: PyO3/maturin-action@v1
        with:
          command: ${{ matrix.name == 'sdist' && 'sdist' || 'build' }}
          args: --out dist ${{ matrix.name != 'sdist' && '--release --locked' || '' }}
          manylinux: auto
      - name: Try it as installed, with no extras
        shell: bash
        run: |
          python -m pip install "pip>=25.1"
          python -m pip install dist/*
          drayage demo
          drayage init build/office
          drayage solve --settings build/office/settings.toml --time-zone America/New_York
      - name: Test it as installed, with every extra
        shell: bash
        # The package is installed already, so pip only adds what its extras need.
        run: |
          python -m pip install --group release "drayage-routing[pandas,plot,polars,stats,xlsx]"
          python -m pytest tests/package
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist
