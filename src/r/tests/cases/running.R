fit_with <- function(..., formula = humidity ~ temperature) {
  ifda(formula, ifda_example("train"), id = "week", time = "hour", ...)
}

test("an error names the argument", {
  expect_condition(fit_with(basis_sise = 3), "ifda_error", "There is no argument `basis_sise`.")
  expect_condition(fit_with(output = "x"), "ifda_error", "There is no argument `output`.")
  expect_condition(predict(model, data = new), "ifda_error", "`data` holds a table")
  expect_condition(fit_with(B = 3), "ifda_error", "There is no argument `B`.")
  expect_condition(ifda_load(file.path(folder, "absent")), "ifda_error", "absent")
  expect_condition(fit_with(method = "--help"), "ifda_error", "`method` cannot be '--help'.")
  expect_condition(fit_with(penalty = TRUE), "ifda_error", "`penalty` needs a value.")
  expect_condition(fit_with(scalar = "yes"), "ifda_error", "`scalar` cannot be 'yes'. Give true or false.")
  expect_condition(fit_with(penalty_on = "size"), "ifda_error", "`penalty_on` needs a weight. Add `penalty = \"auto\"`")
  expect_condition(fit_with(formula = humidity ~ x), "ifda_error", "`columns = list(x = c(\"LOWER\", \"UPPER\"))`")
  expect_condition(fit_with(formula = humidity ~ a * b), "ifda_error", "`formula` needs 'a'")
})

test("advice is R, and leaves names alone", {
  expect_condition(
    ifda(humidity ~ `my row 5`, cbind(train, "a --seed" = 1), "week", "hour"),
    "ifda_error", "'a --seed'. Name the two columns (`columns = list(\"my row 5\" = c(\"LOWER\", \"UPPER\"))`)."
  )
  expect_condition(update(model, id = NULL, time = NULL), "ifda_error", "(`id = \"week\"`, `time = \"hour\"`)")
  endless <- transform(new, temperature_max = replace(temperature_max, 5, Inf))
  expect_condition(predict(model, endless), "ifda_error", "(`missing = \"Infinity\"`)")
  expect_same(nrow(predict(model, endless, missing = "Infinity")), nrow(expected))
  expect_condition(predict(model, rbind(new, new[1, ])), "ifda_error", "(`ifda_aggregate`)")
  expect_condition(predict(model, level = 0.9, bands = "adaptive"), "ifda_error", "(`period` with `id`, `group`)")
})

test("a warning names the row", {
  crossed <- new
  crossed$temperature_min[30] <- 90
  expect_condition(predict(model, crossed), "ifda_warning", "newdata, row 30")
  expect_same(tryCatch(predict(model, crossed), warning = function(said) said$code), "crossed-limits")
})

test("a missing tool says how to get it", {
  before <- Sys.getenv(c("IFDA_TOOL", "PATH", "HOME", "USERPROFILE"))
  Sys.setenv(IFDA_TOOL = "", PATH = folder, HOME = folder, USERPROFILE = folder)
  tryCatch(expect_condition(ifda_tool(), "ifda_error", "README"), finally = do.call(Sys.setenv, as.list(before)))
})

if (.Platform$OS.type == "unix") {
  test("a launcher is given the tool", {
    echo <- c("sh", "-c", "echo \"$@\" >&2; exit 1", "sh", "-np", 3)
    expect_condition(fit_with(mpi = echo), "ifda_error", paste("-np 3", ifda_tool(), "fit data"))
    expect_condition(fit_with(mpi = echo), "ifda_error", "\"mpi\":true")
    expect_condition(fit_with(mpi = "mpiexec -n 3"), "ifda_error", "no program 'mpiexec -n 3'")
  })

  test("a long fit shows progress, and an interrupt stops the tool", {
    children <- function() length(ps::ps_children(ps::ps_handle()))
    shown <- character()
    interrupt_once <- function(message) {
      shown <<- c(shown, conditionMessage(message))
      if (length(shown) == 1) {
        expect_same(children(), 1L)
        ps::ps_interrupt(ps::ps_handle())
      }
      invokeRestart("muffleMessage")
    }
    saved <- file.path(folder, "interrupted.ckpt")
    ending <- tryCatch(interrupt = function(...) "interrupted", withCallingHandlers(
      fit_with(resamples = 1e7, backend = "cpu", threads = 1, progress = TRUE, checkpoint = saved),
      message = interrupt_once
    ))
    expect_same(ending, "interrupted")
    stopifnot(grepl("^\rFitting [0-9]+%", shown[1]))
    expect_same(children(), 0L)
    # A tool that was killed would have left its lock.
    stopifnot(!file.exists(file.path(folder, ".interrupted.ckpt.lock")))
  })
}
