name: Hardware regression

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  regress:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v7
      - uses: ./
        with:
          rtl: rtl
          shard: ${{ matrix.shard }}/${{ strategy.job-total }}
          args: --count=1000
