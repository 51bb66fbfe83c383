\name{ifda_tool}
\alias{ifda_tool}
\title{Find the Tool}
\description{
  The package runs the program in the environment variable \env{IFDA_TOOL}, or else \command{ifda} from the \env{PATH}
  or from \file{~/.dotnet/tools}.
}
\usage{
ifda_tool()
}
\value{The program's path. If there is none, an error says how to get it.}
