name: rocqfold
description: Writes the HTML documentation of a compiled Rocq (Coq) library
inputs:
  version:
    description: The release to use. By default, the version of the tag or the commit that this action is used at
    default: ""
  arguments:
    description: rocqfold's options. Quotes group words; nothing is expanded
    default: ""
  audit:
    description: The results that get a page of what to read to trust them, with blanks between
    default: ""
  allow-axioms:
    description: Patterns of the axioms that results may rest on, or `none`. Any other fails the job. It needs the prover
    default: ""
  since:
    description: The index of an earlier version. What has changed since then goes into the job's summary
    default: ""
  working-directory:
    description: The project's folder
    default: .
  sha256:
    description: The archive's checksum. By default, the one that is published beside it
    default: ""
runs:
  using: composite
  steps:
    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        RELEASES: ${{ github.server_url }}/${{ github.action_repository }}/releases/download
        VERSION: ${{ inputs.version }}
        ARGUMENTS: ${{ inputs.arguments }}
        AUDIT: ${{ inputs.audit }}
        ALLOW_AXIOMS: ${{ inputs.allow-axioms }}
        SINCE: ${{ inputs.since }}
        SHA256: ${{ inputs.sha256 }}
      run: '"$GITHUB_ACTION_PATH/packaging/action"'
