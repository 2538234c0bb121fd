;;; -*- lexical-binding: t; coding: utf-8 -*-

(defun pause ()
  "Run the timers that send edits and show faults. Batch mode is never idle, and so does not."
  (dolist (timer (copy-sequence timer-idle-list)) (timer-event-handler timer)))

(defun wait-for (what condition)
  (let ((deadline (+ (float-time) 60)))
    (while (not (funcall condition))
      (when (> (float-time) deadline) (error "Waited in vain for %s" what))
      (pause)
      (accept-process-output nil 0.05))))

(defun this-line ()
  (buffer-substring-no-properties (line-beginning-position) (line-end-position)))

(defun fault ()
  (save-excursion
    (goto-char (point-min))
    (car (flymake-diagnostics (point) (line-end-position)))))

(defun parse (sentence)
  (save-current-buffer
    (treewright-parse sentence)
    (with-current-buffer "*Treewright*" (buffer-substring-no-properties (point-min) (point-max)))))

(let (seen)
  (find-file "english.mph")
  (run-hooks 'post-command-hook)
  (wait-for "the server" #'eglot-current-server)
  (flymake-start)
  (wait-for "a diagnostic" #'fault)
  (let* ((found (fault)) (start (flymake-diagnostic-beg found)))
    (push (cons 'underlined (buffer-substring-no-properties start (flymake-diagnostic-end found)))
          seen)
    (push (cons 'message (flymake-diagnostic-text found)) seen)
    (goto-char (+ start 2)))

  (insert "e")
  (wait-for "the diagnostic to go" (lambda () (not (fault))))
  (eglot-format)
  (pause)
  (goto-char (point-min))
  (push (cons 'formatted (this-line)) seen)

  (push (cons 'parsed (parse "John 𐌰𐌱")) seen)
  (push (cons 'clash (parse "John love Mary")) seen)

  (search-forward "sle")
  (call-interactively #'xref-find-definitions)
  (run-hooks 'post-command-hook)
  (push (cons 'file (file-name-nondirectory buffer-file-name)) seen)
  (push (cons 'line (this-line)) seen)
  (push (cons 'kind (downcase mode-name)) seen)
  (push (cons 'servers (seq-count (lambda (p) (equal (process-command p) '("treewright-server")))
                                  (process-list)))
        seen)

  (treewright-examples)
  (push (cons 'examples (buffer-substring-no-properties (point-min) (point-max))) seen)
  (require 'json)
  (with-temp-file (getenv "SEEN") (insert (json-encode seen))))
