# shellcheck shell=bash
# Sourced. As environment variables these also reach the builds that tests start, so nothing outlives the run.
export MSBUILDDISABLENODEREUSE=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 UseSharedCompilation=false UseRazorBuildServer=false
export DOTNET_NOLOGO=1

# Every process here is over before profile-guided optimisation would repay its cost.
export DOTNET_TieredPGO=0

# One compiler for all projects loads the analyzers only once. It is stopped afterwards.
build_solution() {
  local status=0
  UseSharedCompilation=true dotnet build "$(dirname "${BASH_SOURCE[0]}")/../Stickle.sln" "$@" || status=$?
  dotnet build-server shutdown --vbcscompiler >/dev/null || true
  return $status
}
