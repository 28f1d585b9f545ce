# Writes 28 public tables from R packages as FOLDER/datasets/tables, in the form that the benchmarks read.
# Usage: Rscript other_tables.R FOLDER. It downloads Debian's packages, and installs nothing.

regression <- list(
  c("ggplot2", "diamonds", "price"),
  c("ggplot2", "txhousing", "median", "date", "volume"),
  c("AER", "CPS1988", "wage"),
  c("AER", "CollegeDistance", "education"),
  c("carData", "GSSvocab", "vocab"),
  c("modeldata", "car_prices", "Price"),
  c("modeldata", "Sacramento", "price"),
  c("modeldata", "Chicago", "ridership", "date"),
  c("plm", "Males", "wage", "nr"),
  c("plm", "RiceFarms", "goutput", "id", "noutput"),
  c("mlmRev", "bdf", "langPOST", "pupilNR", "classNR", "schoolNR"),
  c("psychTools", "bfi", "age")
)
classification <- list(
  c("modeldata", "attrition", "Attrition"),
  c("modeldata", "cells", "class", "case"),
  c("modeldata", "credit_data", "Status"),
  c("modeldata", "mlc_churn", "churn"),
  c("mlbench", "Vehicle", "Class"),
  c("mlbench", "Vowel", "Class", "V1"),
  c("mlbench", "DNA", "Class"),
  c("mlbench", "PimaIndiansDiabetes2", "diabetes"),
  c("mlbench", "Shuttle", "Class"),
  c("carData", "BEPS", "vote"),
  c("carData", "Arrests", "released"),
  c("AER", "HealthInsurance", "insurance"),
  c("AER", "CreditCard", "card"),
  c("kernlab", "ticdata", "CARAVAN"),
  c("kernlab", "income", "HOUSEHOLDER"),
  c("gss", "Sachs", "grp")
)
most_rows <- 20000
fewest_in_class <- 10

unpack <- function(package) {
  debian <- paste0("r-cran-", tolower(package))
  stopifnot(system2("apt-get", c("download", "-qq", debian)) == 0)
  stopifnot(system2("dpkg", c("-x", Sys.glob(paste0(debian, "_*.deb")), ".")) == 0)
}

read_table <- function(package, name) {
  folder <- file.path("usr/lib/R/site-library", package, "data")
  tables <- new.env()
  if (file.exists(file.path(folder, "Rdata.rdb"))) {
    lazyLoad(file.path(folder, "Rdata"), tables)
  } else {
    load(Sys.glob(file.path(folder, paste0(name, ".[rR][dD]a*"))), tables)
  }
  as.data.frame(get(name, tables))
}

# An entry is a package, a table, its label, and then the columns to drop: ids, dates, and those that give the label away.
write_table <- function(entry, task, root) {
  table <- read_table(entry[1], entry[2])
  table <- table[!is.na(table[[entry[3]]]), ]
  set.seed(0)
  table <- table[sort(sample(nrow(table), min(nrow(table), most_rows))), ]
  target <- table[[entry[3]]]
  table <- table[setdiff(names(table), entry[-(1:2)])]
  table$target <- target
  if (task == "classification") {
    table$target <- paste0("k", target)
    table <- table[ave(seq_along(target), table$target, FUN = length) >= fewest_in_class, ]
  }
  is_text <- !sapply(table, is.numeric)
  table[is_text] <- lapply(table[is_text], gsub, pattern = '[,"]', replacement = " ")
  folder <- file.path(root, "datasets", "tables", task)
  dir.create(folder, recursive = TRUE, showWarnings = FALSE)
  write.csv(table, file.path(folder, paste0(entry[2], ".csv")), row.names = FALSE, na = "", quote = FALSE)
}

root <- commandArgs(trailingOnly = TRUE)[1]
dir.create(root, recursive = TRUE, showWarnings = FALSE)
root <- normalizePath(root)
setwd(tempdir())
for (package in unique(sapply(c(regression, classification), head, 1))) unpack(package)
for (entry in regression) write_table(entry, "regression", root)
for (entry in classification) write_table(entry, "classification", root)
