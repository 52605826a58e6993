# shellcheck shell=bash
# Sourced. As environment variables these also reach the builds that tests start, so nothing outlives the run.
export MSBUILDDISABLENODEREUSE=1 DOTNET_CLI_USE_MSBUILD_SERVER=0 UseSharedCompilation=false UseRazorBuildServer=false
export DOTNET_NOLOGO=1
