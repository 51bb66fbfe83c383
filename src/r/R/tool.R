# Finds the tool and runs it.

ifda_tool <- function() {
  named <- Sys.getenv("IFDA_TOOL")
  home <- Sys.getenv(if (.Platform$OS.type == "windows") "USERPROFILE" else "HOME")
  program <- if (.Platform$OS.type == "windows") "ifda.exe" else "ifda"
  found <- Sys.which(if (nzchar(named)) path.expand(named) else c(program, file.path(home, ".dotnet/tools", program)))
  if (any(nzchar(found))) {
    return(unname(found[nzchar(found)][1]))
  }
  if (nzchar(named)) {
    fail("IFDA_TOOL is '", named, "', which is no program. Set it to the path of ifda, or unset it.")
  }
  fail(
    "The ifda tool was not found. Install it as IntervalFda's README says, and put it on the PATH, ",
    "or give its path with Sys.setenv(IFDA_TOOL = ...)."
  )
}

fail <- function(..., code = NULL) {
  stop(errorCondition(paste0(...), code = code, class = "ifda_error"))
}

# Calls `work` with a folder for the files of a run, and removes the folder however that ends.
with_folder <- function(work) {
  folder <- tempfile("ifda-", tempdir(check = TRUE))
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE, expand = FALSE))
  work(folder)
}

# Gives the file that holds the standard output. `name_row` says what a row of the data is called in messages.
run_tool <- function(folder, arguments, options = list(), name_row = NULL) {
  shows_progress <- isTRUE(if (is.null(options[["progress"]])) interactive() else options[["progress"]])
  options[["progress"]] <- NULL
  launcher <- launcher_of(options[["mpi"]])
  if (length(launcher) > 0) {
    options[["mpi"]] <- TRUE
  }
  arguments <- c(arguments, "--options", to_json(options))
  line <- c(launcher, ifda_tool(), as_utf8(arguments))
  output <- file.path(folder, "output")
  stop_file <- file.path(folder, "stop")
  progress <- if (shows_progress) "lines" else "none"
  process <- processx::process$new(
    line[1], line[-1],
    stdout = output, stderr = "|", encoding = "UTF-8", windows_hide_window = TRUE,
    env = c("current", IFDA_MESSAGES = "json", IFDA_PROGRESS = progress, IFDA_STOP_FILE = stop_file)
  )
  on.exit(stop_tool(process, ask = if (length(launcher) > 0) process$interrupt else function() file.create(stop_file)))
  translate <- function(said) in_r_terms(said, folder, name_row)
  remarks <- relay(process, translate)
  texts <- vapply(remarks, translate, "")
  process$wait()
  status <- process$get_exit_status()
  if (status != 0) {
    text <- if (length(texts) > 0) paste(texts, collapse = "\n") else paste("The ifda tool ended with status", status)
    fail(text, code = unlist(lapply(remarks, `[[`, "code"))[1])
  }
  for (text in texts) message(text)
  output
}

# Gives the Parquet file that holds a command's table. `given` is what hand_over() gave.
run_for_table <- function(folder, arguments, given = NULL) {
  path <- file.path(folder, "table.parquet")
  run_tool(folder, c(arguments, paste0("--output=", path)), given$options, given$name_row)
  path
}

# The words that start the ranks, which go before the tool.
launcher_of <- function(mpi) {
  words <- if (is.logical(mpi)) character() else as.character(mpi)
  if (length(words) > 0 && !nzchar(Sys.which(words[1]))) {
    fail("There is no program '", words[1], "'. Give `mpi` as words, such as c(\"mpiexec\", \"-n\", 3).")
  }
  words
}

# The tool reads its arguments as UTF-8, so they must not be translated for another locale.
as_utf8 <- function(arguments) {
  if (.Platform$OS.type == "unix") {
    Encoding(arguments) <- "unknown"
  }
  arguments
}

# Passes on progress and warnings as they come, and gives all else that was said.
relay <- function(process, translate) {
  remarks <- list()
  shown <- ""
  show <- function(text) {
    if (text != shown) {
      message("\r", format(text, width = nchar(shown)), if (text == "") "\r", appendLF = FALSE)
      shown <<- text
    }
  }
  on.exit(show(""))
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    for (said in lapply(process$read_error_lines(), read_message)) {
      if (said$kind == "progress") {
        show(said$text)
      } else if (said$kind == "warning") {
        show("")
        warning(warningCondition(translate(said), code = said$code, class = "ifda_warning"))
      } else {
        remarks <- c(remarks, list(said))
      }
    }
  }
  remarks
}

# Asks first, so that the tool can tidy up and save its checkpoint.
stop_tool <- function(process, ask) {
  on.exit(process$kill())
  if (process$is_alive()) {
    ask()
    process$wait(10000)
  }
}
