@echo off
rem Runs Costate. It needs Java 17 or later, from JAVA_HOME or the PATH.
setlocal DisableDelayedExpansion

set "COSTATE_JAVA=java.exe"
if defined JAVA_HOME set "COSTATE_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%COSTATE_JAVA%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
echo costate: Java 17 or later is needed; install it, or set JAVA_HOME 1>&2
exit /b 1

:run
rem Java's own log goes to standard output, where it would spoil a result.
"%COSTATE_JAVA%" -Xlog:disable -XX:-UsePerfData -XX:+DisplayVMOutputToStderr -XX:+UseSerialGC %COSTATE_JAVA_OPTIONS% -jar "%~dp0..\costate.jar" %*
exit /b %ERRORLEVEL%
