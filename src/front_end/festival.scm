(begin
  ;; Reads a voice's name and then texts from standard input, as data, and prints what answers.rs describes.
  (set! intone_voice nil)

  (define (front_end_matches wanted voices)
    (cond ((null voices) nil)
          ((string-matches (string-append "_" (car voices) "_") (string-append ".*_" wanted "_.*"))
           (cons (car voices) (front_end_matches wanted (cdr voices))))
          (t (front_end_matches wanted (cdr voices)))))

  ;; A voice's whole name, or a part of only one, as kal is of kal_diphone.
  (define (front_end_voice wanted)
    (let ((matches (front_end_matches wanted (voice.list))))
      (cond ((member_string wanted (voice.list)) wanted)
            ((equal? (length matches) 1) (car matches))
            (t (format t "\nFestival has no one voice of that name among %l\n" (voice.list))
               (exit 1)))))

  (define (front_end_proclaimed key)
    (cadr (assoc key (cadr (assoc current-voice Voice_descriptions)))))

  (define (front_end_answer text)
    (unwind-protect
     (let ((lines (intone_labels (utt.synth (eval (list 'Utterance 'Text text))))))
       (format t "\n#labels\n")
       (while lines
         (format t "%s\n" (car lines))
         (set! lines (cdr lines)))
       (format t "#end\n"))
     (format t "\n#error Festival cannot read it\n"))
    (fflush nil))

  (set! front_end_input (load "/dev/stdin" t))
  (eval (list (intern (string-append "voice_" (front_end_voice (car front_end_input))))))

  ;; The adapter is given an utterance just before this step.
  (set! Wave_Synth (lambda (utt) utt))
  (set! after_synth_hooks nil)
  ;; Or else the Czech voices' labels would differ from run to run.
  (set! czech-randomize nil)

  (if (not (symbol-bound? 'intone_labels)) (error "the preload has not loaded"))
  (format t "\n#language %s\n" (or (front_end_proclaimed 'language) (Param.get 'Language)))
  (if (front_end_proclaimed 'coding) (format t "#coding %s\n" (front_end_proclaimed 'coding)))
  (fflush nil)
  (while (set! front_end_input (cdr front_end_input))
    (front_end_answer (car front_end_input))))
