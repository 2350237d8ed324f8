;;; Writes the labels that the adapter gives for an utterance.
(define (save_labels utt path)
  (let ((file (fopen path "w")))
    (mapcar (lambda (line) (format file "%s\n" line)) (intone_labels utt))
    (fclose file)))
