\name{ifda_tool}
\alias{ifda_tool}
\alias{ifda_devices}
\title{Find the Tool and the Devices}
\description{
  The package runs the program in the environment variable \env{IFDA_TOOL}, or else \command{ifda} from the \env{PATH}
  or from \file{~/.dotnet/tools}.
}
\usage{
ifda_tool()

ifda_devices(check = FALSE)
}
\arguments{
  \item{check}{Whether to run every kernel on each device, against MathNet.}
}
\value{
  \code{ifda_tool} gives the program's path. If there is none, an error says how to get it. \code{ifda_devices} gives a
  data frame of what the options \code{backend} and \code{device} can name.
}
