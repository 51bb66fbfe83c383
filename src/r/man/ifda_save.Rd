\name{ifda_save}
\alias{ifda_save}
\alias{ifda_load}
\title{Write and Read a Model File}
\description{
  The file is the one that the tool, Python and C# use too. Unlike \code{\link{saveRDS}}, it holds no training data.
  A loaded model has \code{fitted} and \code{residuals} only if it was fitted with \code{keep_data = TRUE}.
}
\usage{
ifda_save(object, file)

ifda_load(file)
}
\arguments{
  \item{object}{A model from \code{\link{ifda}}.}
  \item{file}{A path.}
}
\value{\code{ifda_save} gives the path, invisibly, and \code{ifda_load} a model.}
