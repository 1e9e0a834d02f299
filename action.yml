name: SLXS regression
description: Installs slxs and its tools, and runs the hardware regression on your Verilog. It can also prove your core.

inputs:
  rtl:
    description: Your project, as a folder or a .f file list, from the top of your repository.
    required: true
  defines:
    description: Verilog macros, one NAME or NAME=VALUE to a line.
    default: ""
  any-clocks:
    description: If true, an instruction may take any number of clocks.
    default: "false"
  coverage:
    description: If true, the results hold coverage.info, the line coverage of your Verilog as lcov.
    default: "false"
  shard:
    description: The part of the tests to run, as I/N.
    default: 1/1
  args:
    description: More flags for slxs regress, one to a line, such as --count=1000.
    default: ""
  prove:
    description: If true, the first shard also runs slxs prove.
    default: "false"
  prove-args:
    description: More flags for slxs prove, one to a line, such as --strict.
    default: ""
  results:
    description: The folder for the results. Its name, with the shard, is also that of the uploaded artifact.
    default: slxs-results

outputs:
  results:
    description: The folder with regress.xml, prove.xml, coverage.info, and the failures' programs and waveform.
    value: ${{ steps.prepare.outputs.results }}

# Inputs reach the shell only through env. Each check is a step of its own, between the two of the cache.
runs:
  using: composite
  steps:
    - uses: actions/setup-go@v7
      with:
        go-version-file: ${{ github.action_path }}/go.mod
        cache: false
    - name: Install slxs and its tools
      id: prepare
      shell: bash
      env:
        INPUT_RTL: ${{ inputs.rtl }}
        INPUT_DEFINES: ${{ inputs.defines }}
        INPUT_COVERAGE: ${{ inputs.coverage }}
        INPUT_PROVE: ${{ inputs.prove }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_RESULTS: ${{ inputs.results }}
      run: |
        "$GITHUB_ACTION_PATH/scripts/action" prepare
    - uses: actions/cache/restore@v5
      id: restore
      with:
        path: ${{ runner.temp }}/slxs/cache
        key: ${{ steps.prepare.outputs.cache-prefix }}${{ github.sha }}
        restore-keys: ${{ steps.prepare.outputs.cache-prefix }}
    - name: Run the regression
      shell: bash
      env:
        INPUT_RTL: ${{ inputs.rtl }}
        INPUT_DEFINES: ${{ inputs.defines }}
        INPUT_ANY_CLOCKS: ${{ inputs.any-clocks }}
        INPUT_COVERAGE: ${{ inputs.coverage }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_RESULTS: ${{ inputs.results }}
      run: |
        "$GITHUB_ACTION_PATH/scripts/action" regress
    - name: Prove the core
      if: ${{ !cancelled() && steps.prepare.outcome == 'success' }}
      shell: bash
      env:
        INPUT_RTL: ${{ inputs.rtl }}
        INPUT_DEFINES: ${{ inputs.defines }}
        INPUT_ANY_CLOCKS: ${{ inputs.any-clocks }}
        INPUT_PROVE: ${{ inputs.prove }}
        INPUT_PROVE_ARGS: ${{ inputs.prove-args }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_RESULTS: ${{ inputs.results }}
      run: |
        "$GITHUB_ACTION_PATH/scripts/action" prove
    - uses: actions/cache/save@v5
      if: ${{ !cancelled() && steps.prepare.outcome == 'success' && steps.restore.outputs.cache-hit != 'true' }}
      with:
        path: ${{ runner.temp }}/slxs/cache
        key: ${{ steps.restore.outputs.cache-primary-key }}
    - uses: actions/upload-artifact@v7
      if: ${{ !cancelled() && steps.prepare.outcome == 'success' }}
      with:
        name: ${{ steps.prepare.outputs.artifact }}
        path: ${{ steps.prepare.outputs.results }}
